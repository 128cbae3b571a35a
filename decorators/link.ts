import { checkOptions } from '../lib/base/arguments';
import { checkTarget } from '../lib/type/core/declarations';
import { BRAND } from '../lib/type/core/type';
import type { LazyTypeRef, LinkOptions, QomClass } from '../lib/type/core/type-info';
import { memberDecorator, missingType, refuseBareUse, type Member } from './dialects';
import type { Bare, CallIt } from './misuse';
import { ACCESS_OPTIONS } from './property';
import type { OfClass, ValueDecorator } from './signatures';

/** Refuses the decorator without its parentheses. */
export function link<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@link(() => TheClass)'>;
/**
 * Makes a member a link to another object, which can then be set by object or by path. Write `() =>
 * TheClass` for a class that is defined later. QEMU: `object_property_add_link`.
 *
 * ```ts
 * @link(() => Led) indicator?: Led;
 * ```
 */
export function link<T extends object, Owner extends object = object>(
  type: QomClass<T> | (() => QomClass<T>),
  options?: LinkOptions<NoInfer<T>, Owner>,
): ValueDecorator<T, OfClass>;
export function link(type: string, options?: LinkOptions): ValueDecorator<object, 'an object'>;
export function link(options?: LinkOptions): ValueDecorator<object, 'an object'>;
export function link(...args: unknown[]): unknown {
  refuseBareUse('link', args);
  const [type, options] = typeAndOptions<LinkOptions>('link', args);
  checkOptions(options, [...ACCESS_OPTIONS, 'strong', 'check'], '@link');
  return memberDecorator('link', ['field', 'accessor', 'pair'], (member) => {
    const target = type ?? annotatedClass(member);
    if (target === undefined) {
      throw missingType('link', member, `@link(() => TheClass) ${member.name}?: TheClass`);
    }
    const accessor = member.form === 'accessor';
    return { ...options, link: target, member: member.name, accessor };
  });
}

/** Splits the arguments of `@link` and `@child`, whose type may be left out. */
export function typeAndOptions<Options>(
  decorator: string,
  args: unknown[],
): [LazyTypeRef | undefined, Options] {
  const [first, second] = args;
  const hasType =
    args.length > 0 && (typeof first !== 'object' || first === null || args.length > 1);
  // In an import cycle the class may still be undefined. That is an error, not an omitted type.
  if (hasType) checkTarget(first, `@${decorator}`);
  return [
    hasType ? (first as LazyTypeRef) : undefined,
    ((hasType ? second : first) ?? {}) as Options,
  ];
}

/** The member's annotated class, if the compiler emitted it and it is a QOM class. */
export function annotatedClass({ designType }: Member): QomClass | undefined {
  return typeof designType === 'function' && BRAND in designType
    ? (designType as unknown as QomClass)
    : undefined;
}
