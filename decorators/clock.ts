import type { Clock } from '../lib/hardware/clocks/clock';
import '../lib/hardware/clocks/declared-clocks';
import { noteIntendedChild } from '../lib/object/create/replaced-children';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { FieldDecorator } from './signatures';

type ClockDecorator = FieldDecorator<Clock | Clock[], 'create(Clock), or an array of clocks'>;

/** Refuses the decorator without its parentheses. */
export function clockIn<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@clockIn()'>;
/**
 * Declares a clock input, or an array of them, as a `child<clock>`. QEMU: `qdev_init_clock_in`.
 *
 * ```ts
 * @clockIn() readonly pclk = create(Clock);
 * @clockIn('TIMCLK') readonly timclk = create(Clock);
 * ```
 */
export function clockIn(name?: string): ClockDecorator;
export function clockIn(...args: unknown[]): ClockDecorator {
  return clockPort('clockIn', 'in', args);
}

/** Refuses the decorator without its parentheses. */
export function clockOut<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@clockOut()'>;
/**
 * Declares a clock output, or an array of them, which the device drives with `setClock`.
 * QEMU: `qdev_init_clock_out`.
 *
 * ```ts
 * @clockOut() readonly sysclk = create(Clock);
 * ```
 */
export function clockOut(name?: string): ClockDecorator;
export function clockOut(...args: unknown[]): ClockDecorator {
  return clockPort('clockOut', 'out', args);
}

function clockPort(
  decorator: string,
  direction: 'in' | 'out',
  args: readonly unknown[],
): ClockDecorator {
  refuseBareUse(decorator, args);
  return memberDecorator(
    decorator,
    ['field'],
    ({ name }) => ({
      list: 'clocks',
      info: { member: name, direction, name: args[0] },
    }),
    noteIntendedChild,
  );
}
