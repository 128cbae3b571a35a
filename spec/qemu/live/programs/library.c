/* The C library: formats, the heap, sorting, strings, variable arguments and jumps. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf escape;

static int descend(int depth) {
  volatile char frame[depth % 13 + 1];
  frame[0] = depth;
  if (depth == 40) longjmp(escape, depth + 2);
  return depth > 40 ? 0 : descend(depth + 1) + frame[0];
}

static int by_value(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static double total(const char *kinds, ...) {
  va_list list;
  double sum = 0;
  va_start(list, kinds);
  for (; *kinds; kinds++) {
    if (*kinds == 'i') sum += va_arg(list, int);
    else sum += *kinds == 'l' ? va_arg(list, long long) : va_arg(list, double);
  }
  va_end(list);
  return sum;
}

void library(void) {
  printf("[%5d|%-6s|%#x|%+.2f|%c|%%|%o|%lld]\n", -42, "ab", 255, 2.675, 'z', 8, -1LL << 40);

  int *numbers = NULL, count = 0;
  for (; count < 2000; count++) {
    numbers = realloc(numbers, (count + 1) * sizeof *numbers);
    numbers[count] = rand() % 10000;
    free(calloc(count % 50 + 1, 3));
  }
  qsort(numbers, count, sizeof *numbers, by_value);
  int key = numbers[777], *found = bsearch(&key, numbers, count, sizeof key, by_value);
  printf("sorted: %d %d %d\n", numbers[0], *found, numbers[count - 1]);
  free(numbers);

  char text[80] = "the quick brown fox jumps over the lazy dog", word[16];
  for (int i = 0; i < 9; i++) memmove(text + i + 1, text + i % 3, 20 + i);
  sscanf("0x1f apples", "%i %15s", &key, word);
  printf("%s %u %d %d %s\n", text, (unsigned)strlen(text), strcmp(text, word) > 0, key, word);

  printf("varargs: %.2f\n", total("ildidl", 1, 1LL << 33, 0.25, -7, 1e3, -5LL));
  int code = setjmp(escape);
  if (code == 0) descend(0);
  printf("longjmp: %d\n", code);
}
