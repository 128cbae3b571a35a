/* Runs one program's work, and prints its checksum, which must be the same on every emulator. */
#include <stdio.h>
#include "work.h"

int main(void)
{
    printf("%08lx\n", (unsigned long)work(ROUNDS));
    return 0;
}
