import '../lib/hardware/registers/registers';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { RegisterHookDecorator } from './register-signatures';

/** Refuses the decorator without its parentheses. */
export function beforeWrite<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@beforeWrite('the-register')">;
/**
 * Runs a method before each guest write to these registers is stored, with what the guest wrote,
 * what the register holds, and its index in its array. It returns `false` to veto the write, a
 * value to write in its place, or else `true` or nothing. The method is a hook.
 * QEMU: `RegisterAccessInfo.pre_write`.
 *
 * ```ts
 * @beforeWrite('load')
 * protected guard(value: number): number | false {
 *   return this.locked ? false : Math.max(value, 1);
 * }
 * ```
 */
export function beforeWrite<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'before-write'>;
export function beforeWrite<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'before-write'> {
  refuseBareUse('beforeWrite', registers);
  return memberDecorator('beforeWrite', ['method'], ({ name }) => ({
    list: 'registerHooks',
    info: { method: name, on: 'before-write', registers },
  }));
}
