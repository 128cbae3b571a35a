import { readyType } from '../type/class-init';
import { typeInfo } from '../type/describe';
import type { PropertyDescription, TypeDescription } from '../type/describe';
import type { TypeRef } from '../type/type-info';
import { build } from './build';
import { listProperties } from './by-name';
import { unrecorded } from './journal';
import { finalize } from './lifetime';
import { requireProperty } from './property';
import type { ObjectState } from './state';
import { System } from './system';

export interface InspectedProperty extends PropertyDescription {
  readonly default?: unknown;
  /** The default in the syntax of `parseProperty`. */
  readonly defaultText?: string;
}

export interface InspectedType extends TypeDescription {
  readonly properties: readonly InspectedProperty[];
}

/** Lends `look` a throw-away object of a concrete type, in a scratch system. */
export function withSpecimen<Result>(type: TypeRef, look: (state: ObjectState) => Result): Result {
  return unrecorded(() => {
    const state = build(readyType(type), new System(), { bare: true });
    try {
      return look(state);
    } finally {
      finalize(state, true);
    }
  });
}

/** As `typeInfo`, plus what only an object shows: defaults, children's types, added properties. */
export function inspectType(type: TypeRef): InspectedType {
  const declared = typeInfo(type);
  if (declared.abstract) return declared;
  const properties = withSpecimen(type, (state) =>
    listProperties(state.object).map((described) => ({
      ...described,
      ...defaultOf(state, described),
    })),
  );
  return { ...declared, properties };
}

function defaultOf(state: ObjectState, { name }: PropertyDescription): Partial<InspectedProperty> {
  const property = requireProperty(state, name);
  // A getter reports the state of a device that has not been set up, which is no default.
  const isComputed = state.plan.properties.get(name)?.storage.form === 'computed';
  if (!property.kind || !property.readable || isComputed) return {};
  if (property.role === 'value' && !state.plan.properties.has(name)) return {};
  const value = property.get(state);
  const isUnset = value === undefined || (value === '' && property.typeName === 'str');
  return isUnset ? {} : { default: value, defaultText: property.print(state) };
}
