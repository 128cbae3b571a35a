/* 32-bit and 64-bit arithmetic, bit fields, switch tables and calls through pointers. */
#include <stdint.h>
#include <stdio.h>

static volatile uint32_t seed = 2463534242u;

static uint32_t next(void) {
  uint32_t x = seed;
  x ^= x << 13, x ^= x >> 17, x ^= x << 5;
  return seed = x;
}

static uint64_t wide(void) {
  uint64_t high = next();
  uint64_t all = high << 32 | next();
  return all >> (next() & 63);
}

struct __attribute__((packed)) frame {
  unsigned kind : 3;
  int delta : 11;
  uint32_t value;
  int16_t half;
};

static __attribute__((noinline)) uint32_t narrow(unsigned op, uint32_t a, uint32_t b) {
  int32_t s = a, t = b, sum;
  struct frame frame = {a, t >> 21, b, a};
  switch (op) {
    case 0: return a + b;
    case 1: return a * b - a;
    case 2: return a / (b | 1);
    case 3: return s / (t >> 12 | 2) + s % 7;
    case 4: return a << (b & 31) ^ a >> (b >> 27);
    case 5: return s >> (b & 31);
    case 6: return a >> (b & 31) | a << (-b & 31);
    case 7: return __builtin_clz(a | 1) + __builtin_ctz(b | 1u << 31) + __builtin_popcount(a);
    case 8: return __builtin_bswap32(a) ^ __builtin_bswap16(b);
    case 9: return (int8_t)a * (int16_t)b + (uint8_t)(a >> 8);
    case 10: return s > 2047 ? 2047 : s < -2048 ? -2048 : s;
    case 11: return __builtin_add_overflow(s, t, &sum) ? 1 : sum;
    case 12: return (s < t) + 2 * (a < b) + 4 * (s >= 0);
    case 13: return (int16_t)a * (int16_t)b + (s >> 16) * (t >> 16);
    default: return ((volatile struct frame *)&frame)->value + frame.delta * frame.kind + frame.half;
  }
}

static uint64_t multiply(uint64_t a, uint64_t b) { return a * b + (int64_t)(int32_t)a * (int32_t)b; }
static uint64_t divide(uint64_t a, uint64_t b) { return a / (b | 1) + a % (b | 1); }
static uint64_t signed_divide(uint64_t a, uint64_t b) { return -(int64_t)(a >> 1) / (int64_t)(b | 2); }
static uint64_t shift(uint64_t a, uint64_t b) { return a << (b & 63) ^ (int64_t)~a >> (b >> 6 & 63); }
static uint64_t compare(uint64_t a, uint64_t b) { return (int64_t)a < (int64_t)b ? b - a : a + b; }
static uint64_t (*const operations[])(uint64_t, uint64_t) = {
  multiply, divide, signed_divide, shift, compare,
};

static int ackermann(int m, int n) {
  return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

void integers(void) {
  for (unsigned op = 0; op < 15; op++) {
    uint32_t hash = 0;
    for (int i = 0; i < 3000; i++) {
      uint32_t a = next();
      hash = hash * 31 + narrow(op, a, next());
    }
    printf("narrow %u: %08lx\n", op, (unsigned long)hash);
  }
  for (unsigned op = 0; op < 5; op++) {
    uint64_t hash = 0;
    for (int i = 0; i < 2000; i++) {
      uint64_t a = wide();
      hash = hash * 31 + operations[op](a, wide());
    }
    printf("wide %u: %llu\n", op, (unsigned long long)hash);
  }
  printf("ackermann: %d\n", ackermann(2 + (seed != 0), 5));
}
