import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import type { BitFieldsMember, BitFieldSpecs, ExtendedFields } from './bit-field-types';
import { BitFieldsBase, defineFields, FIELD_SET, readFields, type Field } from './bit-fields';
import { fitsIn, misfit } from './numbers';

/** The classes made so far, by the class that they extend and the text of their fields. */
const extensions = new WeakMap<object, Map<string, typeof BitFieldsBase>>();

/**
 * Gives the bit fields of an inherited register, with some added or, by name, replaced. The parent
 * need not export their class. The value stays the parent's, unless `value` is given.
 *
 * ```ts
 * override readonly ctrl = extendBitFields(this, Uart, 'ctrl', { loopback: 7 });
 * ```
 */
export function extendBitFields<
  Parent extends object,
  Member extends BitFieldsMember<Parent>,
  const Specs extends BitFieldSpecs,
>(
  self: object,
  parent: abstract new (...args: never) => Parent,
  member: Member,
  specs: Specs,
  value?: number | bigint,
): ExtendedFields<Parent[Member], Specs>;
export function extendBitFields(
  self: object,
  parent: abstract new (...args: never) => object,
  member: string,
  specs: BitFieldSpecs,
  value?: number | bigint,
): unknown {
  if (typeof parent !== 'function' || !(self instanceof parent)) {
    throw new QomError(
      'invalid-argument',
      'extendBitFields takes this and the class that it extends, as in ' +
        "extendBitFields(this, Uart, 'ctrl', { loopback: 7 }).",
    );
  }
  const subject = `${parent.name}.${member}`;
  const extend = (held: unknown): BitFieldsBase => {
    if (!(held instanceof BitFieldsBase)) {
      throw new QomError(
        'invalid-register',
        `${subject} holds ${show(held)}, so it has no bit fields to extend. Name a member that ` +
          'holds an object of a bitFields class.',
      );
    }
    const { bits } = held[FIELD_SET];
    const whole = value ?? held.value;
    if (!fitsIn(whole, bits)) throw misfit(whole, bits, `The value of ${subject}`);
    const extended = new (extensionOf(held, specs, subject))();
    extended.value = whole;
    return extended;
  };
  // A getter is taken from the parent's prototype, since the caller may be the one overriding it.
  const holder: object = Object.hasOwn(self, member) ? self : parent.prototype;
  const inherited: unknown = Reflect.get(holder, member, self);
  return Array.isArray(inherited) ? inherited.map(extend) : extend(inherited);
}

/** An initializer runs for each object, so the class is cached to let all of them share it. */
function extensionOf(
  held: BitFieldsBase,
  specs: BitFieldSpecs,
  subject: string,
): typeof BitFieldsBase {
  const Base = held.constructor as typeof BitFieldsBase;
  const known = extensions.get(Base) ?? new Map<string, typeof BitFieldsBase>();
  const key = JSON.stringify(specs, (_, it: unknown) => (typeof it === 'bigint' ? `${it}n` : it));
  if (known.has(key)) return known.get(key)!;

  const { fields, bits } = held[FIELD_SET];
  const byName = new Map(fields.map((field) => [field.name, field]));
  for (const field of readFields(specs, bits, 'extendBitFields')) {
    const replaced = byName.get(field.name);
    if (replaced && isFlag(replaced) !== isFlag(field)) {
      throw new QomError(
        'invalid-register',
        `The bit field ${subject}.${field.name} must stay ` +
          `${isFlag(replaced) ? 'one bit' : '[highest, lowest]'}, as the parent's code expects. ` +
          'Add a field with another name and { shared: true }.',
      );
    }
    byName.set(field.name, { ...field, isExtension: true });
  }
  const made = defineFields(Base, [...byName.values()], bits);
  extensions.set(Base, known.set(key, made));
  return made;
}

function isFlag({ options }: Field): boolean {
  return typeof options.bits === 'number';
}
