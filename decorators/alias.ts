import { checkOptions, show } from '../lib/base/arguments';
import { QomError } from '../lib/base/error';
import type { MemberOptions } from '../lib/type/core/type-info';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { ValueDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function alias<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@alias('the-child')">;
/**
 * Makes a field forward a child's property: the one named, or else the one of the same name.
 * QEMU: `object_property_add_alias`.
 *
 * ```ts
 * @child() readonly uart = create(Uart);
 * @alias('uart', 'baud-rate') consoleSpeed!: number;
 * ```
 */
export function alias(
  child: string,
  property?: string,
  options?: MemberOptions,
): ValueDecorator<unknown, string, 'field' | 'accessor'>;
export function alias(
  child: string,
  property?: string,
  options: MemberOptions = {},
): ValueDecorator<unknown, string, 'field' | 'accessor'> {
  refuseBareUse('alias', [child, property]);
  checkOptions(options, ['name', 'description'], '@alias');
  return memberDecorator('alias', ['field', 'accessor'], ({ name }) => {
    if (typeof child !== 'string' || typeof (property ?? '') !== 'string') {
      throw new QomError(
        'invalid-argument',
        `@alias on ${name} takes names, not ${show(typeof child === 'string' ? property : child)}. ` +
          `Write @alias('the-child', 'its-property') ${name}.`,
      );
    }
    return { ...options, alias: child, property, member: name };
  });
}
