import { checkOptions } from '../lib/base/arguments';
import type { Clock } from '../lib/hardware/clocks/clock';
import '../lib/hardware/clocks/declared-clocks';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { MethodDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function onClock<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@onClock('the-clock')">;
/**
 * Runs a method, with the clock, when the rate of one of these inputs has changed; or with
 * `{ before: true }`, when it is about to. The method is a hook. QEMU: `clock_set_callback`.
 *
 * ```ts
 * @onClock('refclk')
 * protected retune(): void {
 *   setClock(this.out, { hz: this.refclk.hz * this.factor });
 * }
 * ```
 */
export function onClock(
  ...members: [string, ...string[]] | [string, ...string[], { readonly before?: boolean }]
): MethodDecorator<[clock: Clock], '(clock: Clock)'>;
export function onClock(
  ...members: [string, ...string[]] | [string, ...string[], { readonly before?: boolean }]
): MethodDecorator<[clock: Clock], '(clock: Clock)'> {
  refuseBareUse('onClock', members);
  const last = members.at(-1);
  const options = typeof last === 'object' ? last : {};
  checkOptions(options, ['before'], '@onClock');
  const clocks = members.filter((member) => member !== options);
  return memberDecorator('onClock', ['method'], ({ name }) => ({
    list: 'clocks',
    info: { ...options, method: name, clocks },
  }));
}
