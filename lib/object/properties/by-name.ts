// The public functions that reach a property by its QOM name. The overloads take their types from the
// tables that `typeqom generate` writes: see generated-names.ts.
import { checkText, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { Marked, Unmarked } from '../../type/core/generated-types';
import type { EnumKind } from '../../type/kinds/compound';
import { originalKind, resolveKind } from '../../type/kinds/kind';
import type { PropertyDescription } from '../../type/queries/describe';
import {
  descriptionOf,
  propertyLabel,
  propertyNames,
  requireProperty,
} from '../core/find-property';
import { stateOf } from '../core/state';
import type {
  Computed,
  MemberRead,
  MemberWrite,
  NamesFor,
  ReadValue,
  WriteValue,
} from './generated-names';
import { humanText } from './human-text';

/**
 * Reads a property by its QOM name. Links and children read as objects. QEMU:
 * `object_property_get`.
 */
export function getProperty<Name extends string>(
  object: object,
  name: Name & Computed<Name>,
): unknown;
export function getProperty<T extends Unmarked, Name extends string>(
  object: T,
  name: Name,
): MemberRead<T, Name>;
export function getProperty<Table, Name extends NamesFor<Table, 'read'>>(
  object: Marked<Table>,
  name: Name,
): ReadValue<Table, Name>;
export function getProperty(object: object, name: string): unknown {
  const owner = stateOf(object);
  return requireProperty(owner, name).get(owner);
}

/**
 * Reads a property that must be of this enum, and so gives one of its words. QEMU:
 * `object_property_get_enum`.
 */
export function getEnumProperty<Value extends string>(
  object: object,
  name: string,
  kind: EnumKind<Value>,
): Value {
  const owner = stateOf(object);
  const property = requireProperty(owner, name);
  if (!('values' in resolveKind(kind))) {
    throw new QomError('invalid-argument', 'getEnumProperty takes a kind from enumOf().');
  }
  const label = propertyLabel(owner, name);
  const actual = property.kind && originalKind(property.kind);
  if (actual?.name !== kind.name || !('values' in actual)) {
    throw new QomError(
      'wrong-type',
      `${label} is of type ${property.typeName}, not the enum ${kind.name}. Give its own enum, ` +
        'or use getProperty().',
    );
  }
  const value = property.get(owner) as Value;
  if (kind.values.includes(value)) return value;
  throw new QomError(
    'invalid-value',
    `${label} holds ${show(value)}, which is no ${kind.name}. Set it to one of ${kind.values.join(', ')}.`,
  );
}

/**
 * Checks a value and writes it to a property. A link takes an object, a path or `undefined`. QEMU:
 * `object_property_set`.
 */
export function setProperty<Name extends string>(
  object: object,
  name: Name & Computed<Name>,
  value: unknown,
): void;
export function setProperty<T extends Unmarked, Name extends string>(
  object: T,
  name: Name,
  value: NoInfer<MemberWrite<T, Name>>,
): void;
export function setProperty<Table, Name extends NamesFor<Table, 'write'>>(
  object: Marked<Table>,
  name: Name,
  value: NoInfer<WriteValue<Table, Name>>,
): void;
export function setProperty(object: object, name: string, value: unknown): void {
  const owner = stateOf(object);
  requireProperty(owner, name).set(owner, value);
}

/** Sets a property from text such as `on`, `0x48` or `1.5G`. QEMU: `object_property_parse`. */
export function parseProperty(object: object, name: string, text: string): void {
  const owner = stateOf(object);
  const property = requireProperty(owner, name);
  checkText(text, 'parseProperty');
  property.parse(owner, text);
}

/**
 * Gives a property as text that `parseProperty` reads back. Links and children print as paths.
 * QEMU: `object_property_print`.
 */
export function printProperty(object: object, name: string): string {
  const owner = stateOf(object);
  return requireProperty(owner, name).print(owner);
}

/**
 * Gives a property in its human form, such as `72 (0x48)`, which is not read back. QEMU:
 * `object_property_print`.
 */
export function formatProperty(object: object, name: string): string {
  const owner = stateOf(object);
  return humanText(owner, requireProperty(owner, name));
}

/**
 * Describes a property, link or child anew, on this object alone. QEMU:
 * `object_property_set_description`.
 */
export function setPropertyDescription(object: object, name: string, description: string): void {
  const owner = stateOf(object);
  requireProperty(owner, name);
  if (typeof description !== 'string') {
    throw new QomError(
      'invalid-argument',
      `${propertyLabel(owner, name)} needs text as its description, not ${show(description)}.`,
    );
  }
  (owner.ensureExtras().descriptions ??= new Map()).set(name, description);
}

/**
 * Describes an object's properties: its class's, inherited ones first, then its own and its
 * children. QEMU: `object_property_iter_next`.
 */
export function listProperties(object: object): PropertyDescription[] {
  const owner = stateOf(object);
  return propertyNames(owner).map((name) => {
    const property = requireProperty(owner, name);
    const { typeName, role, readable, writable } = property;
    const description = descriptionOf(owner, property);
    const described = { name, type: typeName, role, readable, writable };
    return description === undefined ? described : { ...described, description };
  });
}
