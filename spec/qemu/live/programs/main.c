/* Runs every part, since starting a process costs more than any of them. */
#include <stdio.h>
#include <string.h>

void integers(void), floats(void), library(void), uart(void);

int main(int argc, char **argv) {
  for (int i = 0; i < argc; i++) printf("argument %d: %s\n", i, argv[i]);
  integers(), floats(), library();
  fflush(stdout);
  if (strcmp(argv[argc - 1], "uart") == 0) uart();
  else {
    int number, sum = 0;
    while (scanf("%d", &number) == 1) sum += number;
    printf("input: %d\n", sum);
  }
  fputs("done\n", stderr);
  return 42;
}
