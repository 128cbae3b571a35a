import { checkOptions } from '../lib/base/arguments';
import { REGISTER_OPTIONS } from '../lib/hardware/registers/layout/register-info';
import type { RegisterOptions } from '../lib/hardware/registers/layout/register-info';
import '../lib/hardware/registers/registers';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { RegisterValue } from './register-signatures';
import type { ValueDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function register<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@register(0x0)'>;
/**
 * Makes a member the register at `offset`, or an array of registers from there. The initializer is
 * its reset value. A getter or a setter makes a computed register. QEMU: `RegisterAccessInfo`.
 *
 * ```ts
 * @register(0x0) readonly ctrl = new Ctrl(0x30);
 * @register(0x4, { access: 'write-1-to-clear', mask: 0xf }) pending = 0;
 * ```
 */
export function register(
  offset: number,
  options?: RegisterOptions,
): ValueDecorator<
  RegisterValue | RegisterValue[],
  'a number, a bigint, bit fields or an array of those'
>;
export function register(
  offset: number,
  options: RegisterOptions = {},
): ValueDecorator<
  RegisterValue | RegisterValue[],
  'a number, a bigint, bit fields or an array of those'
> {
  refuseBareUse('register', [offset, options]);
  checkOptions(options, REGISTER_OPTIONS, '@register');
  return memberDecorator('register', ['field', 'accessor', 'pair'], ({ name, form }) => ({
    list: 'registers',
    info: { ...options, offset, member: name, accessor: form === 'accessor' },
  }));
}
