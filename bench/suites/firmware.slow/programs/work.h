#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define NOINLINE __attribute__((noinline))

/* Each program defines this. Its time is in proportion to rounds, and it returns a checksum. */
uint32_t work(uint32_t rounds);

static inline uint32_t next_random(uint32_t x)
{
    x ^= x << 13;
    x ^= x >> 17;
    return x ^ x << 5;
}
