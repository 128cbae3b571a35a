/* Loads and stores of every size: a sieve, a matrix product, a linked list and block copies. */
#include <string.h>
#include "work.h"

enum { SIEVE = 16384, SIDE = 24, NODES = 2048 };

static uint8_t composite[SIEVE];
static int16_t left[SIDE][SIDE], right[SIDE][SIDE];
static int32_t product[SIDE][SIDE];
static struct node { struct node *next; uint32_t value; } nodes[NODES];

static NOINLINE uint32_t count_primes(void)
{
    uint32_t count = 0;
    memset(composite, 0, SIEVE);
    for (int n = 2; n < SIEVE; n++) {
        if (composite[n]) continue;
        count++;
        for (int multiple = 2 * n; multiple < SIEVE; multiple += n) composite[multiple] = 1;
    }
    return count;
}

static NOINLINE void multiply(void)
{
    for (int row = 0; row < SIDE; row++)
        for (int column = 0; column < SIDE; column++) {
            int32_t sum = 0;
            for (int k = 0; k < SIDE; k++) sum += left[row][k] * right[k][column];
            product[row][column] = sum;
        }
}

uint32_t work(uint32_t rounds)
{
    uint32_t sum = 0, seed = 1;
    for (int i = 0; i < NODES; i++) nodes[i].next = &nodes[(i * 5 + 1) % NODES];
    while (rounds--) {
        sum += count_primes();
        for (int i = 0; i < SIDE * SIDE; i++) left[i / SIDE][i % SIDE] = (seed = next_random(seed)) >> 20;
        memcpy(right, left, sizeof left);
        multiply();
        sum += product[rounds % SIDE][sum % SIDE];
        struct node *node = nodes;
        for (int i = 0; i < 4 * NODES; i++, node = node->next) sum += node->value += i;
    }
    return sum;
}
