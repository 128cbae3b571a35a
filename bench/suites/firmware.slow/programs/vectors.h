#include "work.h"

enum { SVCALL = 11, PENDSV = 14, FIRST_INTERRUPT = 16 };

#define BARRIER() __asm__ volatile("dsb; isb" ::: "memory")

/* Moves the vector table to RAM, and puts a handler in it. */
static inline void set_handler(int exception, void (*handler)(void))
{
    static void (*volatile vectors[64])(void) __attribute__((aligned(256)));
    vectors[exception] = handler;
    REGISTER(0xe000ed08) = (uint32_t)vectors;
}
