import { QomError } from '../lib/base/error';
import '../lib/hardware/registers/registers';
import { ownTypeOf } from '../lib/type/core/type';
import { classDecorator } from './dialects';
import type { BareOnClass, CallItOnClass } from './misuse';
import type { RemovalDecorator } from './register-signatures';

/** Refuses the decorator without its parentheses. */
export function withoutRegisters<Args extends unknown[]>(
  ...args: BareOnClass<Args>
): CallItOnClass<Args, "@withoutRegisters('the-register')">;
/**
 * Removes inherited registers or groups from a class, with the hooks that follow them. The members
 * stay, as plain ones, for the parent's code.
 *
 * ```ts
 * @qomType('small-uart')
 * @withoutRegisters('dmaControl')
 * class SmallUart extends Uart {}
 * ```
 */
export function withoutRegisters<Name extends string>(
  ...members: [Name, ...Name[]]
): RemovalDecorator<Name>;
export function withoutRegisters<Name extends string>(
  ...members: [Name, ...Name[]]
): RemovalDecorator<Name> {
  if (members.length === 0 || members.some((member) => typeof member !== 'string')) {
    throw new QomError(
      'bad-decorator',
      "@withoutRegisters needs the names of members, as in @withoutRegisters('dmaControl').",
    );
  }
  return classDecorator('withoutRegisters', (qomClass, declared) => {
    if (ownTypeOf(qomClass)) {
      throw new QomError(
        'bad-decorator',
        `@withoutRegisters came too late for ${qomClass.name}. Write it below @qomType.`,
      );
    }
    Object.assign(declared, {
      removedRegisters: [...(declared.removedRegisters ?? []), ...members],
    });
  });
}
