/* newlib has no vector table, and its start-up code leaves the FPU off. */
void _start(void);

static void reset(void) {
#ifdef __ARM_FP
  *(volatile unsigned *)0xe000ed88 |= 0xf << 20;
  __asm volatile("dsb\n isb");
#endif
  _start();
}

__attribute__((section(".vectors"), used)) static void *const vectors[] = {(void *)0x20400000, reset};
