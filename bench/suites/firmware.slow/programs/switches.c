/* Two threads yield to each other through PendSV, and mask with BASEPRI, as an RTOS does. */
#include "vectors.h"

#define ICSR REGISTER(0xe000ed04)
#define SHPR3 REGISTER(0xe000ed20)

static uint32_t stack[256] __attribute__((aligned(8)));
static uint32_t handler_stack[256] __attribute__((aligned(8)));
static uint32_t *waiting;
static volatile uint32_t turns;

static __attribute__((used)) uint32_t *schedule(uint32_t *current)
{
    uint32_t *next = waiting;
    waiting = current;
    return next;
}

static __attribute__((naked)) void switch_thread(void)
{
    __asm__("mrs r0, psp; stmdb r0!, {r4-r11}; push {r3, lr};"
            "mov r1, #0x40; msr basepri, r1; bl schedule; mov r1, #0; msr basepri, r1;"
            "pop {r3, lr}; ldmia r0!, {r4-r11}; msr psp, r0; isb; bx lr");
}

static void yield(void)
{
    ICSR = 1 << 28;
    BARRIER();
}

static void second_thread(void)
{
    for (;; yield()) turns++;
}

uint32_t work(uint32_t rounds)
{
    /* The second thread starts from a frame of r4-r11, r0-r3, r12, lr, pc and xPSR. */
    waiting = &stack[256 - 16];
    waiting[14] = (uint32_t)second_thread & ~1;
    waiting[15] = 1 << 24;
    set_handler(PENDSV, switch_thread);
    SHPR3 = 0xff << 16;
    __asm__ volatile("mov r0, sp; msr psp, r0; mov r0, #2; msr control, r0; isb; msr msp, %0"
                     :: "r"(&handler_stack[256]) : "r0", "memory");
    while (rounds--) yield();
    return turns;
}
