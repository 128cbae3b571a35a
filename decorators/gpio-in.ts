import { checkOptions } from '../lib/base/arguments';
import '../lib/hardware/lines/declared-gpios';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { MethodDecorator } from './signatures';

type InputDecorator = MethodDecorator<
  [level: boolean, index: number],
  '(level: boolean, index: number)'
>;

/** Refuses the decorator without its parentheses. */
export function gpioIn<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@gpioIn()'>;
/**
 * Gives a device an input, or `count` of them, that this method handles. They are its children
 * `name[i]`, or `unnamed-gpio-in[i]`. The method is a hook. QEMU: `qdev_init_gpio_in_named`.
 *
 * ```ts
 * @gpioIn('irq', { count: 32 })
 * protected request(level: boolean, index: number): void {}
 * ```
 */
export function gpioIn(name?: string, options?: { readonly count?: number }): InputDecorator;
export function gpioIn(options: { readonly count?: number }): InputDecorator;
export function gpioIn(...args: unknown[]): InputDecorator {
  refuseBareUse('gpioIn', args);
  const [name, options = {}] = typeof args[0] === 'object' ? [undefined, ...args] : args;
  checkOptions(options as object, ['count'], '@gpioIn');
  return memberDecorator('gpioIn', ['method'], (member) => ({
    list: 'gpioIn',
    info: { ...(options as object), name, method: member.name },
  }));
}
