/* Each round takes an interrupt that the program makes pending, and a supervisor call. */
#include "vectors.h"

#define NVIC_ISER REGISTER(0xe000e100)
#define NVIC_ISPR REGISTER(0xe000e200)

static volatile uint32_t taken;

static void on_interrupt(void) { taken += 1; }
static void on_call(void) { taken += 2; }

uint32_t work(uint32_t rounds)
{
    set_handler(FIRST_INTERRUPT + 6, on_interrupt);
    set_handler(SVCALL, on_call);
    NVIC_ISER = 1 << 6;
    while (rounds--) {
        NVIC_ISPR = 1 << 6;
        BARRIER();
        __asm__ volatile("svc 0" ::: "memory");
    }
    return taken;
}
