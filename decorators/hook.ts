import { checkOptions } from '../lib/base/arguments';
import type { HookOptions } from '../lib/type/core/type-info';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { MethodDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function hook<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@hook()'>;
/**
 * Marks a method whose overrides must call `super` exactly once. On an override, `parent` changes
 * that rule for this one class. QEMU: `device_class_set_parent_realize`.
 *
 * ```ts
 * @hook({ parent: 'first' })
 * protected override realize(): void {} // the runtime has called super.realize()
 * ```
 */
export function hook(options?: HookOptions): MethodDecorator;
export function hook(...args: [HookOptions?]): MethodDecorator {
  refuseBareUse('hook', args);
  const [options = {}] = args;
  checkOptions(options, ['parent'], '@hook');
  return memberDecorator('hook', ['method'], ({ name }) => ({ ...options, method: name }));
}
