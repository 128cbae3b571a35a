/* Single precision on the FPU: a filter, points of the Mandelbrot set, roots and quotients. */
#include <math.h>
#include <string.h>
#include "work.h"

enum { TAPS = 32, SAMPLES = 128 };

static float taps[TAPS], samples[SAMPLES];

static NOINLINE float filter(void)
{
    float energy = 0;
    for (int at = 0; at + TAPS <= SAMPLES; at++) {
        float sum = 0;
        for (int tap = 0; tap < TAPS; tap++) sum += taps[tap] * samples[at + tap];
        energy += sqrtf(sum * sum + 1) / (at + 1);
    }
    return energy;
}

static NOINLINE int escape_time(float a, float b)
{
    int steps = 0;
    for (float x = 0, y = 0; steps < 64 && x * x + y * y < 4; steps++) {
        float next = x * x - y * y + a;
        y = 2 * x * y + b;
        x = next;
    }
    return steps;
}

uint32_t work(uint32_t rounds)
{
    uint32_t sum = 0, seed = 1, bits;
    for (int tap = 0; tap < TAPS; tap++) taps[tap] = sinf(tap * 0.1f);
    while (rounds--) {
        for (int i = 0; i < SAMPLES; i++) samples[i] = (int32_t)(seed = next_random(seed)) * 0x1p-31f;
        float energy = filter();
        memcpy(&bits, &energy, sizeof bits);
        sum += bits;
        for (int i = 0; i < 32; i++) sum += escape_time(samples[i], samples[i + 32]);
    }
    return sum;
}
