import { checkChoice, checkOptions } from '../lib/base/arguments';
import type { ResetType } from '../lib/reset/resettable';
import type { HookOptions, ResetPhase } from '../lib/type/core/type-info';
import { RESET_PHASES } from '../lib/type/hooks/install';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { MethodDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function resetPhase<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@resetPhase('enter')">;
/**
 * Runs a method in one phase of reset, with the reset's type. In `'enter'`, touch only the object's
 * own state; drive lines in `'hold'`; start work in `'exit'`. The method is a hook.
 * QEMU: `ResettablePhases`.
 *
 * ```ts
 * @resetPhase('enter')
 * protected clear(): void {
 *   this.count = 0;
 * }
 * ```
 */
export function resetPhase(
  phase: ResetPhase,
  options?: HookOptions,
): MethodDecorator<[type: ResetType], '(type: ResetType)'>;
export function resetPhase(
  phase: ResetPhase,
  options: HookOptions = {},
): MethodDecorator<[type: ResetType], '(type: ResetType)'> {
  refuseBareUse('resetPhase', [phase, options]);
  checkOptions(options, ['parent'], '@resetPhase');
  return memberDecorator('resetPhase', ['method'], ({ name }) => {
    checkChoice(phase, RESET_PHASES, `a reset phase for ${name}()`);
    return { ...options, phase, method: name };
  });
}
