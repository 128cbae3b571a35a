import { checkOptions } from '../lib/base/arguments';
import { noteIntendedChild } from '../lib/object/create/replaced-children';
import type { ChildOptions, QomClass } from '../lib/type/core/type-info';
import { memberDecorator, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import { annotatedClass, typeAndOptions } from './link';
import type { OfClass, ValueDecorator } from './signatures';

type ChildDecorator<Value, Wanted extends string> = ValueDecorator<
  Value,
  Wanted,
  'field' | 'accessor'
>;

/** Refuses the decorator without its parentheses. */
export function child<Args extends unknown[]>(...args: Bare<Args>): CallIt<Args, '@child()'>;
/**
 * Adopts the object in a field, or each of an array as `name[i]`. Given a type, it creates the
 * child if the field is empty. QEMU: `object_initialize_child`.
 *
 * ```ts
 * @child() readonly led = create(Led, { color: 'red' });
 * @child(Uart) readonly uart!: Uart;
 * ```
 */
export function child<T extends object>(
  type: QomClass<T> | (() => QomClass<T>),
  options?: ChildOptions,
): ChildDecorator<T | T[], OfClass>;
export function child(
  type: string,
  options?: ChildOptions,
): ChildDecorator<object, 'an object, as create() makes'>;
export function child(
  options?: ChildOptions,
): ChildDecorator<object, 'an object, as create() makes'>;
export function child(...args: unknown[]): unknown {
  refuseBareUse('child', args);
  const [type, options] = typeAndOptions<ChildOptions>('child', args);
  checkOptions(options, ['name', 'description', 'realize'], '@child');
  return memberDecorator(
    'child',
    ['field', 'accessor'],
    (member) => {
      const childType = type ?? annotatedClass(member) ?? true;
      return { ...options, child: childType, member: member.name };
    },
    noteIntendedChild,
  );
}
