/* What a driver does: each round is four accesses to the registers of a UART and a timer. */
#include "work.h"

#define UART_STATE REGISTER(0x40004004)
#define UART_CTRL REGISTER(0x40004008)
#define TIMER_INTSTATUS REGISTER(0x4000000c)

uint32_t work(uint32_t rounds)
{
    uint32_t sum = 0;
    while (rounds--) {
        sum += UART_STATE;
        UART_CTRL = rounds & 4;
        sum += UART_CTRL;
        sum += TIMER_INTSTATUS;
    }
    return sum;
}
