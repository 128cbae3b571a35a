import '../lib/hardware/registers/registers';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { RegisterHookDecorator } from './register-signatures';

/** Refuses the decorator without its parentheses. */
export function onWrite<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@onWrite('the-register')">;
/**
 * Runs a method after each guest write to these registers, with what the guest wrote, what the
 * register held before, and its index in its array. The method is a hook.
 * QEMU: `RegisterAccessInfo.post_write`.
 *
 * ```ts
 * @onWrite('ctrl', 'status')
 * protected update(): void {
 *   this.irq.set(this.ctrl.irqEnable && this.status.done);
 * }
 * ```
 */
export function onWrite<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'write'>;
export function onWrite<Path extends string>(
  ...registers: [Path, ...Path[]]
): RegisterHookDecorator<Path, 'write'> {
  refuseBareUse('onWrite', registers);
  return memberDecorator('onWrite', ['method'], ({ name }) => ({
    list: 'registerHooks',
    info: { method: name, on: 'write', registers },
  }));
}
