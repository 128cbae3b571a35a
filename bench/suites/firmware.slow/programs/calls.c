/* Recursion, calls through pointers, a switch, and the C library's qsort and snprintf. */
#include <stdio.h>
#include <stdlib.h>
#include "work.h"

static NOINLINE uint32_t fibonacci(uint32_t n)
{
    return n < 2 ? n : fibonacci(n - 1) + (fibonacci(n - 2) ^ 1);
}

static int compare(const void *a, const void *b)
{
    uint32_t x = *(const uint32_t *)a, y = *(const uint32_t *)b;
    return (x > y) - (x < y);
}

static NOINLINE uint32_t operate(uint32_t operation, uint32_t a, uint32_t b)
{
    switch (operation) {
    case 0: return a + b;
    case 1: return a - b;
    case 2: return a * b;
    case 3: return a / (b | 1);
    case 4: return a ^ b;
    case 5: return a << (b & 7);
    case 6: return next_random(a);
    default: return ~a;
    }
}

uint32_t work(uint32_t rounds)
{
    uint32_t sum = 0, seed = 1, values[64];
    char text[40];
    while (rounds--) {
        sum += fibonacci(13 + (rounds & 1));
        for (int i = 0; i < 64; i++) values[i] = seed = next_random(seed);
        qsort(values, 64, sizeof *values, compare);
        for (int i = 0; i < 64; i++) sum += operate(values[i] & 7, seed + i, values[i]);
        sum += snprintf(text, sizeof text, "%lu %lx", (unsigned long)sum, (unsigned long)seed);
    }
    return sum;
}
