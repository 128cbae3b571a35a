/* Bare-metal firmware for the MPS2 AN385, in the Cortex-M0's instructions. It counts timer
 * interrupts, then echoes its input in capitals until Ctrl-D, which resets the board. */
#include <stdint.h>

#define REG(address) (*(volatile uint32_t *)(address))

#define TIMER0_CTRL     REG(0x40000000)
#define TIMER0_RELOAD   REG(0x40000008)
#define TIMER0_INTCLEAR REG(0x4000000c)
#define UART0_DATA      REG(0x40004000)
#define UART0_STATE     REG(0x40004004)
#define UART0_CTRL      REG(0x40004008)
#define UART0_INTCLEAR  REG(0x4000400c)
#define UART0_BAUDDIV   REG(0x40004010)
#define FPGAIO_LED0     REG(0x40028000)
#define SCC_LEDS        REG(0x4002f004)
#define SCC_ID          REG(0x4002fffc)
#define NVIC_ISER       REG(0xe000e100)
#define SCB_AIRCR       REG(0xe000ed0c)

enum { PCLK_HZ = 25000000, TICK_HZ = 4, TICKS_TO_REPORT = 8, CTRL_D = 4 };
enum { UART0_RX_IRQ = 0, TIMER0_IRQ = 8 };
enum { TIMER_ENABLE = 1, TIMER_IRQ_ENABLE = 8 };
enum { UART_TX = 1, UART_RX = 2, UART_RX_IRQ_ENABLE = 8 };
enum { AIRCR_RESET_REQUEST = 0x05fa0004 };

/* Interrupts are masked from the test to the WFI, or one that came between them would be slept
 * through. A masked interrupt still ends the WFI. */
#define SLEEP_UNTIL(condition)                                           \
    do {                                                                 \
        __asm__ volatile("cpsid i" ::: "memory");                        \
        while (!(condition))                                             \
            __asm__ volatile("wfi; cpsie i; isb; cpsid i" ::: "memory"); \
        __asm__ volatile("cpsie i" ::: "memory");                        \
    } while (0)

extern uint32_t bss_start[], bss_end[], stack_top[];
static volatile uint32_t ticks;

static void put(char c)
{
    while (UART0_STATE & UART_TX) {}
    UART0_DATA = c;
}

static void print(const char *text)
{
    while (*text) put(*text++);
}

static void print_hex(uint32_t value)
{
    for (int shift = 28; shift >= 0; shift -= 4) put("0123456789abcdef"[value >> shift & 15]);
}

static void on_timer(void)
{
    TIMER0_INTCLEAR = 1;
    FPGAIO_LED0 = ++ticks;
}

/* It only has to wake echo(). The byte waits in the UART, which holds back the next. */
static void on_receive(void)
{
    UART0_INTCLEAR = UART_RX;
}

static void count_ticks(void)
{
    TIMER0_RELOAD = PCLK_HZ / TICK_HZ - 1;
    TIMER0_CTRL = TIMER_ENABLE | TIMER_IRQ_ENABLE;
    for (uint32_t tick = 1; tick <= TICKS_TO_REPORT; tick++) {
        SLEEP_UNTIL(ticks >= tick);
        SCC_LEDS = (1u << tick) - 1;
        print("Timer interrupt ");
        put('0' + tick);
        print("\r\n");
    }
}

static void echo(void)
{
    print("Type, and I will shout it back.\r\n");
    for (;;) {
        SLEEP_UNTIL(UART0_STATE & UART_RX);
        char c = UART0_DATA;
        if (c == CTRL_D) return;
        if (c == '\r') {
            print("\r\n");
        } else {
            SCC_LEDS = c;
            put(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
        }
    }
}

void on_reset(void)
{
    for (uint32_t *word = bss_start; word < bss_end; word++) *word = 0;
    UART0_BAUDDIV = PCLK_HZ / 115200;
    UART0_CTRL = UART_TX | UART_RX | UART_RX_IRQ_ENABLE;
    NVIC_ISER = 1 << UART0_RX_IRQ | 1 << TIMER0_IRQ;

    print("Hello from board 0x");
    print_hex(SCC_ID);
    print(".\r\n");
    count_ticks();
    echo();
    print("Resetting.\r\n");
    SCB_AIRCR = AIRCR_RESET_REQUEST;
    for (;;) __asm__ volatile("wfi");
}

__attribute__((section(".vectors"), used))
static const void *const vectors[] = {
    [0] = stack_top,
    [1] = on_reset,
    [16 + UART0_RX_IRQ] = on_receive,
    [16 + TIMER0_IRQ] = on_timer,
};
