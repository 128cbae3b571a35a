/* Echoes a line in capitals through the MPS2's first UART, with an interrupt for each byte. */
#include <ctype.h>
#include <stdint.h>
#include <stdio.h>

#define WORD(address) (*(volatile uint32_t *)(address))
#define DATA WORD(0x40004000)
#define CTRL WORD(0x40004008)
#define INTCLEAR WORD(0x4000400c)
#define BAUDDIV WORD(0x40004010)
#define ISER WORD(0xe000e100)
#define VTOR WORD(0xe000ed08)

static void (*volatile vectors[64])(void) __attribute__((aligned(256)));
static volatile char line[64];
static volatile unsigned received, sent, ended;

static void on_receive(void) {
  INTCLEAR = 2;
  ended = (line[received++] = toupper(DATA)) == '\n';
}

static void on_sent(void) {
  INTCLEAR = 1;
  if (++sent < received) DATA = line[sent];
}

/* Interrupts are masked around the test, so that none can slip in before the sleep. */
#define SLEEP_UNTIL(condition) \
  for (int done = 0; !done;) { \
    __asm volatile("cpsid i" ::: "memory"); \
    if (!(done = (condition))) __asm volatile("wfi"); \
    __asm volatile("cpsie i\n isb" ::: "memory"); \
  }

void uart(void) {
  vectors[16] = on_receive, vectors[17] = on_sent;
  VTOR = (uint32_t)vectors;
  BAUDDIV = 16, CTRL = 0xf, ISER = 3;
  (void)DATA; /* QEMU looks for input only after a read. */
  SLEEP_UNTIL(ended);
  DATA = line[0];
  SLEEP_UNTIL(sent == received);
  printf("uart: %u bytes\n", sent);
}
