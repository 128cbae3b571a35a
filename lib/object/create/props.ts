// The `props` argument of `create`: its type, and how it is applied to the new object.
import { checkText, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { kebabCase } from '../../base/names';
import { findProperty, requireProperty } from '../core/find-property';
import type { QomObject } from '../core/qom-object';
import type { ObjectState, Property } from '../core/state';
import type { NoOthers } from '../properties/generated-names';

type MethodKeys<T> = {
  [K in keyof T]-?: unknown extends T[K]
    ? never
    : NonNullable<T[K]> extends CallableFunction
      ? K
      : never;
}[keyof T];

/**
 * `string` if `Value` could be the target of a link, which can be given by path. Otherwise `never`.
 */
type PathTo<Value> = Value extends QomObject
  ? string
  : Value extends string | number | bigint | boolean | readonly unknown[]
    ? never
    : object extends Required<Value>
      ? string
      : [MethodKeys<Value>] extends [never]
        ? never
        : string;

/** A list is copied when it is set, so it may be given as a read-only one. */
type Given<Value> = Value extends (infer Item)[] ? readonly Item[] : Value | PathTo<Value>;

type FieldKeys<T> = Exclude<keyof T, MethodKeys<T> | symbol>;

/** The properties that `create` takes for a class, by public field name. */
export type Props<T> = {
  readonly [K in keyof T as K extends FieldKeys<T> ? K : never]?: T[K] | Given<NonNullable<T[K]>>;
} & NoOthers;

/**
 * A class that `Props` cannot read: `new () => T` for a type parameter, or a union of classes.
 * Matching against the mapped types makes the compiler infer the members of `T`'s constraint as
 * `Members`, and the public names among them as `Keys`.
 */
export type OpenClass<Class, Members, Keys extends PropertyKey> = Class &
  (new () => { [K in keyof Members]: Members[K] } | { [K in Keys]: unknown } | object);

type PropsOfAll<Class> = (
  Class extends new () => infer T ? (props: Props<T>) => void : never
) extends (props: infer All) => void
  ? All
  : never;

/** The properties that every class that an `OpenClass` may be takes. */
export type OpenProps<Class extends new () => object, Members, Keys, Whole = Class> = [
  Class extends unknown ? ([Whole] extends [Class] ? never : Class) : never,
] extends [never]
  ? Props<Pick<Members, Keys & keyof Members>>
  : Pick<PropsOfAll<Class>, keyof InstanceType<Class> & keyof PropsOfAll<Class>> & NoOthers;

/**
 * A value in `props` that sets the property itself. The command line and the monitor use one where
 * the meaning of their input depends on the property's kind, which only the new object can tell.
 */
export class Assignment {
  readonly applyTo: (owner: ObjectState) => void;

  constructor(applyTo: (owner: ObjectState) => void) {
    this.applyTo = applyTo;
  }
}

/** Sets each of `props` on a new object. */
export function applyProps(owner: ObjectState, props: object): void {
  for (const key of keysOf(owner, props)) {
    const value: unknown = (props as Record<string, unknown>)[key];
    if (value instanceof Assignment) {
      value.applyTo(owner);
      continue;
    }
    const property = propertyFor(owner, key);
    if (value !== undefined) property.set(owner, value);
  }
}

/** As `applyProps`, for values in the syntax of `parseProperty`. */
export function applyTextProps(owner: ObjectState, props: object): void {
  for (const key of keysOf(owner, props)) {
    const text = (props as Record<string, string | undefined>)[key];
    const property = propertyFor(owner, key);
    if (text === undefined) continue;
    checkText(text, `The entry ${show(key)} of create()'s { text }`);
    property.parse(owner, text);
  }
}

function keysOf(owner: ObjectState, props: object): string[] {
  if (typeof props === 'object' && props !== null && !Array.isArray(props)) {
    return Object.keys(props);
  }
  throw new QomError(
    'invalid-argument',
    `The properties of a '${owner.type.name}' must be an object, not ${show(props)}.`,
  );
}

/** A key is a member (`wrapAt`) or a QOM name (`wrap-at`). */
function propertyFor(owner: ObjectState, key: string): Property {
  return (
    findProperty(owner, key) ??
    findProperty(owner, owner.classState.namesByMember.get(key) ?? kebabCase(key)) ??
    requireProperty(owner, key)
  );
}
