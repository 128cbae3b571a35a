/* 64-bit sums, shifts, products and quotients. The last are calls into the compiler's library. */
#include "work.h"

uint32_t work(uint32_t rounds)
{
    uint64_t state = 1, sum = 0;
    while (rounds--) {
        for (int i = 0; i < 32; i++) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            sum += state >> (state >> 59) ^ (int64_t)(int32_t)state * (int32_t)sum;
        }
        for (int i = 0; i < 4; i++) sum += state / (sum >> 29 | 1) + sum % 1000000007;
    }
    return sum ^ sum >> 32;
}
