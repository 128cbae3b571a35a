import { checkOptions } from '../lib/base/arguments';
import { QomError } from '../lib/base/error';
import { REGISTER_OPTIONS } from '../lib/hardware/registers/layout/register-info';
import type { RegisterOptions } from '../lib/hardware/registers/layout/register-info';
import '../lib/hardware/registers/registers';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { RegisterArrayDecorator, RegisterDecorator, WithSources } from './register-signatures';

/** Refuses the decorator without its parentheses. */
export function register<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@register(0x0)'>;
/**
 * Makes a member the register at `offset`, or an array of registers from there. The initializer is
 * its reset value. A getter or a setter makes a computed register, and a method that takes an
 * index makes an array of them. QEMU: `RegisterAccessInfo`.
 *
 * ```ts
 * @register(0x0) readonly ctrl = new Ctrl(0x30);
 * @register(0x4, { access: 'write-1-to-clear', mask: 0xf }) pending = 0;
 * ```
 */
export function register<const Count extends string = never, const Reset extends string = never>(
  offset: number,
  options: RegisterOptions & { readonly countFrom: Count; readonly resetFrom?: Reset },
): WithSources<Count, Reset> & RegisterArrayDecorator;
export function register<const Reset extends string>(
  offset: number,
  options: RegisterOptions & { readonly resetFrom: Reset },
): WithSources<never, Reset> & RegisterDecorator;
export function register(
  offset: number,
  options: RegisterOptions & { readonly count: number },
): RegisterArrayDecorator;
export function register(offset: number, options?: RegisterOptions): RegisterDecorator;
export function register(offset: number, options: RegisterOptions = {}): unknown {
  refuseBareUse('register', [offset, options]);
  checkOptions(options, REGISTER_OPTIONS, '@register');
  return memberDecorator('register', ['field', 'accessor', 'pair', 'method'], ({ name, form }) => {
    if (form === 'method' && (options.count ?? options.countFrom) === undefined) {
      throw new QomError(
        'bad-decorator',
        `@register without a count goes on a field or a getter, not on the method ${name}. Write ` +
          `get ${name}(), or add { count } if it takes an index.`,
      );
    }
    const info = { ...options, offset, member: name, accessor: form === 'accessor' };
    return { list: 'registers', info };
  });
}
