import '../lib/hardware/registers/registers';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { RegisterHookDecorator } from './register-signatures';

/** Refuses the decorator without its parentheses. */
export function onRead<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@onRead('the-register')">;
/**
 * Runs a method on each guest read of these registers, with the value and the register's index in
 * its array. If it returns a value, the guest reads that instead. The method is a hook.
 * QEMU: `RegisterAccessInfo.post_read`.
 *
 * ```ts
 * @onRead('data')
 * protected pop(): number {
 *   return this.fifo.shift() ?? 0;
 * }
 * ```
 */
export function onRead<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'read'>;
export function onRead<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'read'> {
  refuseBareUse('onRead', registers);
  return memberDecorator('onRead', ['method'], ({ name }) => ({
    list: 'registerHooks',
    info: { method: name, on: 'read', registers },
  }));
}
