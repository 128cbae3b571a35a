/* Single and double precision, with special values, conversions and the maths library. */
#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static volatile float values[] = {
  0.0f, -0.0f, 1.0f, -2.5f, 0.1f, 1e-40f, FLT_MIN, FLT_MAX, 16777217.0f, 3e9f, INFINITY, NAN,
};
#define COUNT (sizeof values / sizeof *values)

static unsigned long bits(float value) {
  uint32_t word;
  memcpy(&word, &value, sizeof word);
  return word;
}

void floats(void) {
  for (unsigned i = 0; i < COUNT; i++) {
    unsigned long hash = 0;
    for (unsigned j = 0; j < COUNT; j++) {
      float a = values[i], b = values[j];
      float results[] = {a + b, a - b, a * b, a / b, a * b + 0.3f, fmaf(a, b, -1), a < b ? a : b};
      for (unsigned k = 0; k < 7; k++) hash = hash * 31 + bits(results[k]);
      hash += (a == b) + 2 * (a >= b) + 4 * isunordered(a, b);
    }
    float a = values[i];
    printf("%g: %08lx %08lx %ld %lu\n", a, hash, bits(sqrtf(a)), (long)a, (unsigned long)a);
  }

  float (*const singles[])(float) = {sinf, cosf, tanf, expf, logf, atanf, cbrtf, floorf, roundf};
  double (*const doubles[])(double) = {sin, cos, tan, exp, log, atan, cbrt, floor, round};
  for (unsigned f = 0; f < 9; f++) {
    float single = 0;
    double sum = 0;
    for (int i = 1; i < 200; i++) single += singles[f](i * 0.173f), sum += doubles[f](i * 0.173);
    printf("libm %u: %08lx %.17g\n", f, bits(single), sum);
  }
  printf("%f %e %.3f\n", pow(values[3], 7), strtod("6.02214076e23", NULL), fmod(values[9], 7.7));
}
