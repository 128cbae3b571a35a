/** The architecture's exception numbers. Interrupt n is exception 16 + n. */
export const NMI = 2;
export const HARD_FAULT = 3;
export const MEM_MANAGE = 4;
export const BUS_FAULT = 5;
export const USAGE_FAULT = 6;
export const SV_CALL = 11;
export const DEBUG_MONITOR = 12;
export const PEND_SV = 14;
export const SYS_TICK = 15;
export const FIRST_INTERRUPT = 16;

const NAMES: Readonly<Record<number, string>> = {
  0: 'Thread mode',
  [NMI]: 'NMI',
  [HARD_FAULT]: 'HardFault',
  [MEM_MANAGE]: 'MemManage',
  [BUS_FAULT]: 'BusFault',
  [USAGE_FAULT]: 'UsageFault',
  [SV_CALL]: 'SVCall',
  [DEBUG_MONITOR]: 'DebugMonitor',
  [PEND_SV]: 'PendSV',
  [SYS_TICK]: 'SysTick',
};

/** As in `HardFault` or `IRQ 8`. Number 0 stands for no exception, which is Thread mode. */
export function exceptionName(number: number): string {
  if (number >= FIRST_INTERRUPT) return `IRQ ${number - FIRST_INTERRUPT}`;
  return NAMES[number] ?? `exception ${number}`;
}
