// A class does not show its defaults, or the children and properties that its constructor adds. Tools
// learn those from a scratch object, as QEMU's `device-list-properties` does.
import type { TypeRef } from '../../type/core/type-info';
import { typeInfo } from '../../type/queries/describe';
import type { PropertyDescription, TypeDescription } from '../../type/queries/describe';
import { readyType } from '../../type/registry/class-init';
import { requireProperty } from '../core/find-property';
import { unrecorded } from '../core/journal';
import type { ObjectState } from '../core/state';
import { AliasProperty } from '../properties/alias';
import { listProperties } from '../properties/by-name';
import { System } from '../system/system';
import { finalize } from '../tree/lifetime';
import { build } from './build';

export interface InspectedProperty extends PropertyDescription {
  readonly default?: unknown;
  /** The default in the syntax of `parseProperty`. */
  readonly defaultText?: string;
}

export interface InspectedType extends TypeDescription {
  readonly properties: readonly InspectedProperty[];
}

/** Calls `look` with a new object in a system of its own, and finalizes the object afterwards. */
export function withScratchObject<Result>(
  type: TypeRef,
  look: (state: ObjectState) => Result,
  { allowAbstract = false } = {},
): Result {
  return unrecorded(() => {
    const state = build(readyType(type), new System(), { bare: true, allowAbstract });
    try {
      return look(state);
    } finally {
      finalize(state);
    }
  });
}

/** As `typeInfo`, plus what only an object shows: defaults, children's types, added properties. */
export function inspectType(type: TypeRef): InspectedType {
  const declared = typeInfo(type);
  if (declared.abstract) return declared;
  const properties = withScratchObject(type, (state) =>
    listProperties(state.object).map((described) => ({
      ...described,
      ...defaultOf(state, described),
    })),
  );
  return { ...declared, properties };
}

/** Reads a property's default from a scratch object. The result is empty if it has none. */
export function defaultOf(
  state: ObjectState,
  { name }: PropertyDescription,
): Partial<InspectedProperty> {
  const property = requireProperty(state, name);
  if (!property.kind) return {};
  const [owner, source] =
    property instanceof AliasProperty ? property.original(state) : [state, property];
  // A getter reports the state of a device that has not been set up, which is no default.
  const declared = owner.classState.properties.get(source.name);
  if (!declared || declared.isComputed) return {};
  const value = property.get(state);
  const isUnset = value === undefined || (value === '' && property.typeName === 'str');
  return isUnset ? {} : { default: value, defaultText: property.print(state) };
}
