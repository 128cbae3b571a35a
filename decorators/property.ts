import { checkOptions } from '../lib/base/arguments';
import type { PropertyOptions } from '../lib/type/core/type-info';
import type { Kind, ValueOf } from '../lib/type/kinds/kind';
import { memberDecorator, missingType, refuseBareUse } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { OfKind, ValueDecorator } from './signatures';

export const ACCESS_OPTIONS = ['name', 'description', 'readonly', 'required', 'mutable'];

const KINDS_BY_DESIGN_TYPE = new Map<unknown, Kind>([
  [Boolean, 'bool'],
  [String, 'str'],
  [Number, 'number'],
  [BigInt, 'int64'],
]);

/** Refuses the decorator without its parentheses. */
export function property<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, "@property('uint32')">;
/**
 * Makes a field, an `accessor` or a getter a QOM property. The initializer is its default.
 * QEMU: `DEFINE_PROP`.
 *
 * ```ts
 * @property('uint32', { min: 1 }) wrapAt = 256; // "wrap-at"
 * ```
 */
export function property<K extends Kind>(
  kind: K,
  options?: PropertyOptions,
): ValueDecorator<ValueOf<K>, OfKind<ValueOf<K>>>;
export function property(
  options?: PropertyOptions,
): ValueDecorator<
  boolean | string | number | bigint,
  'a boolean, string, number or bigint, or name a kind'
>;
export function property(first?: Kind | PropertyOptions, second?: PropertyOptions): unknown {
  refuseBareUse('property', [first, second]);
  const isKind =
    typeof first !== 'object' || second !== undefined || first === null || 'check' in first;
  const options = ((isKind ? second : first) ?? {}) as PropertyOptions;
  checkOptions(options, [...ACCESS_OPTIONS, 'min', 'max'], '@property');
  return memberDecorator('property', ['field', 'accessor', 'pair'], (member) => {
    const kind =
      (isKind ? (first as Kind) : undefined) ?? KINDS_BY_DESIGN_TYPE.get(member.designType);
    if (kind === undefined) {
      throw missingType('property', member, `its kind, as in @property('uint32') ${member.name}`);
    }
    const accessor = member.form === 'accessor';
    return { ...options, kind, member: member.name, accessor };
  });
}
