/* Tight loops on registers: a bitwise CRC, Collatz sequences and Euclid's algorithm. */
#include "work.h"

uint32_t work(uint32_t rounds)
{
    uint32_t sum = 0, seed = 1;
    while (rounds--) {
        uint32_t crc = seed = next_random(seed);
        for (int bit = 0; bit < 256; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
        for (uint32_t n = (seed & 0xfff) + 1; n != 1; sum++) n = n & 1 ? 3 * n + 1 : n >> 1;
        uint32_t a = (seed >> 24) + 1, b = (crc >> 24) + 1;
        while (a != b) {
            if (a > b) a -= b;
            else b -= a;
        }
        sum += crc + a;
    }
    return sum;
}
