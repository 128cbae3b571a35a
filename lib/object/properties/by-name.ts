import { checkText, show } from '../../base/arguments';
import type { PropertyDescription } from '../../type/queries/describe';
import { QomError } from '../../base/error';
import type { Marked, Unmarked } from '../../type/core/generated-types';
import { kebabCase } from '../../base/names';
import type {
  Computed,
  MemberRead,
  MemberWrite,
  NamesFor,
  ReadValue,
  WriteValue,
} from './generated-names';
import { findProperty, propertyNames, requireProperty } from '../core/find-property';
import { stateOf } from '../core/state';
import type { ObjectState } from '../core/state';

/** Reads a property by its QOM name. Links and children read as objects. */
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

/** Checks a value and writes it to a property. A link takes an object, a path or `undefined`. */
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

/** Sets a property from text in QEMU's syntax, such as `on`, `0x48` or `1.5G`. */
export function parseProperty(object: object, name: string, text: string): void {
  const owner = stateOf(object);
  const property = requireProperty(owner, name);
  checkText(text, 'parseProperty');
  property.parse(owner, text);
}

/** A property as text that `parseProperty` reads back. Links and children print as paths. */
export function printProperty(object: object, name: string): string {
  const owner = stateOf(object);
  return requireProperty(owner, name).print(owner);
}

/** Describes an object's properties: its class's, the root's first, then its own and its children. */
export function listProperties(object: object): PropertyDescription[] {
  const owner = stateOf(object);
  return propertyNames(owner).map((name) => {
    const { typeName, role, readable, writable, description } = requireProperty(owner, name);
    const described = { name, type: typeName, role, readable, writable };
    return description === undefined ? described : { ...described, description };
  });
}

/** Stands in `props` for a value that can be worked out only from the object that is to take it. */
export class Assignment {
  readonly applyTo: (owner: ObjectState) => void;

  constructor(applyTo: (owner: ObjectState) => void) {
    this.applyTo = applyTo;
  }
}

/** Sets each of `props`, which may be spelt as members or as QOM names. */
export function applyProps(owner: ObjectState, props: object): void {
  if (typeof props !== 'object' || props === null || Array.isArray(props)) {
    throw new QomError(
      'invalid-argument',
      `The properties of a '${owner.type.name}' must be an object, not ${show(props)}.`,
    );
  }
  for (const key of Object.keys(props)) {
    const value: unknown = (props as Record<string, unknown>)[key];
    if (value instanceof Assignment) {
      value.applyTo(owner);
      continue;
    }
    const property =
      findProperty(owner, key) ??
      findProperty(owner, owner.plan.namesByMember.get(key) ?? kebabCase(key)) ??
      requireProperty(owner, key);
    if (value !== undefined) property.set(owner, value);
  }
}
