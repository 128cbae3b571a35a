import '../lib/hardware/lines/declared-gpios';
import type { Line } from '../lib/hardware/lines/line';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { FieldDecorator } from './signatures';

type OutputDecorator = FieldDecorator<Line | Line[], 'new Line(), or an array of lines'>;

/** Refuses the decorator without its parentheses. */
export function gpioOut<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@gpioOut()'>;
/**
 * Makes a `Line`, or each of an array, an output: the link `name[i]`, or `unnamed-gpio-out[i]`.
 * Fields with the same name are numbered in order. QEMU calls a system bus device's interrupts
 * `sysbus-irq`. QEMU: `qdev_init_gpio_out_named`.
 *
 * ```ts
 * @gpioOut('sysbus-irq') readonly irq = new Line();
 * ```
 */
export function gpioOut(name?: string): OutputDecorator;
export function gpioOut(...args: unknown[]): OutputDecorator {
  refuseBareUse('gpioOut', args);
  return memberDecorator('gpioOut', ['field'], (member) => ({
    list: 'gpioOut',
    info: { name: args[0], member: member.name },
  }));
}
