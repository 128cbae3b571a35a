// The public functions that reach a property by its QOM name. The overloads take their types from the
// tables that `typeqom generate` writes: see generated-names.ts.
import { checkText } from '../../base/arguments';
import type { Marked, Unmarked } from '../../type/core/generated-types';
import type { PropertyDescription } from '../../type/queries/describe';
import { propertyNames, requireProperty } from '../core/find-property';
import { stateOf } from '../core/state';
import type {
  Computed,
  MemberRead,
  MemberWrite,
  NamesFor,
  ReadValue,
  WriteValue,
} from './generated-names';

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
 * Describes an object's properties: its class's, inherited ones first, then its own and its
 * children. QEMU: `object_property_iter_next`.
 */
export function listProperties(object: object): PropertyDescription[] {
  const owner = stateOf(object);
  return propertyNames(owner).map((name) => {
    const { typeName, role, readable, writable, description } = requireProperty(owner, name);
    const described = { name, type: typeName, role, readable, writable };
    return description === undefined ? described : { ...described, description };
  });
}
