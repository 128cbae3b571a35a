import type { Clock } from '../lib/hardware/clocks/clock';
import '../lib/hardware/clocks/declared-clocks';
import { memberDecorator, refuseBareUse } from './dialects';
import type { ValueDecorator } from './signatures';

/**
 * Declares a clock input, or an array of them, as a `child<clock>`. QEMU: `qdev_init_clock_in`.
 *
 * ```ts
 * @clockIn() readonly pclk = create(Clock);
 * @clockIn('TIMCLK') readonly timclk = create(Clock);
 * ```
 */
export function clockIn(name?: string): ValueDecorator<Clock | Clock[]>;
export function clockIn(...args: unknown[]): ValueDecorator<Clock | Clock[]> {
  return clockPort('clockIn', 'in', args);
}

/**
 * Declares a clock output, or an array of them, which the device drives with `setClock`.
 * QEMU: `qdev_init_clock_out`.
 *
 * ```ts
 * @clockOut() readonly sysclk = create(Clock);
 * ```
 */
export function clockOut(name?: string): ValueDecorator<Clock | Clock[]>;
export function clockOut(...args: unknown[]): ValueDecorator<Clock | Clock[]> {
  return clockPort('clockOut', 'out', args);
}

function clockPort(
  decorator: string,
  direction: 'in' | 'out',
  args: readonly unknown[],
): ValueDecorator<Clock | Clock[]> {
  refuseBareUse(decorator, args);
  return memberDecorator(decorator, ['field'], ({ name }) => ({
    list: 'clocks',
    info: { member: name, direction, name: args[0] },
  }));
}
