// These types give `getProperty`, `setProperty` and `create` exact types for QOM names. They read the
// tables that `typeqom generate` writes, and accept anything where there are none.
import type {
  Field,
  KnownName,
  ObjectOf,
  PropertiesOf,
  QomPropertyOwners,
} from '../../type/core/generated-types';

/** The names in a generated table that can be read, or written. */
export type NamesFor<Table, Access extends 'read' | 'write'> = {
  [Name in keyof Table]: Access extends keyof Table[Name] ? Name : never;
}[keyof Table];

export type ReadValue<Table, Name> = Field<Field<Table, Name>, 'read'>;
export type WriteValue<Table, Name> = Field<Field<Table, Name>, 'write'>;

/** Accepts only a name that is no string literal, about which the compiler can know nothing. */
export type Computed<Name extends string> =
  Record<never, never> extends Record<Name, true> ? Name : never;

type WritableProps<Table> = {
  readonly [Name in keyof Table as 'write' extends keyof Table[Name] ? Name : never]?:
    WriteValue<Table, Name> | undefined;
} & NoOthers;

/** The properties that `create` takes for a name: any at all, unless the name was generated. */
export type PropsNamed<Name> = [Name] extends [KnownName]
  ? WritableProps<PropertiesOf<Name>>
  : NamedProps;

type AnyRead<Name> = ReadValue<PropertiesOf<Field<QomPropertyOwners, Name>>, Name>;

/**
 * Of the types that have a property called `Name`, those whose values differ from the others'.
 * Usually there are none, and then the compiler need not work out which of them an object is.
 */
type Dissenters<Owner, Name, Value> = Owner extends unknown
  ? [Value] extends [ReadValue<PropertiesOf<Owner>, Name>]
    ? never
    : Owner
  : never;

type OwnersAmong<Owner, T> = Owner extends unknown
  ? [T] extends [ObjectOf<Owner>]
    ? Owner
    : never
  : never;

/**
 * The type of a property of an object of the class `T`. Any name is allowed, since the object may
 * be of a subclass with more properties.
 */
export type MemberRead<T, Name> = Name extends keyof QomPropertyOwners
  ? [T] extends [ObjectOf<QomPropertyOwners[Name]>]
    ? [Dissenters<QomPropertyOwners[Name], Name, AnyRead<Name>>] extends [never]
      ? AnyRead<Name>
      : ReadValue<PropertiesOf<OwnersAmong<QomPropertyOwners[Name], T>>, Name>
    : unknown
  : unknown;

/**
 * The type that a property of an object of the class `T` accepts. The two results must not depend
 * on `T`, or the compiler would refuse every value for a generic object such as `this`.
 */
export type MemberWrite<T, Name> = [Name] extends [keyof QomPropertyOwners]
  ? [T] extends [ObjectOf<Field<QomPropertyOwners, Name>>]
    ? WriteValue<PropertiesOf<Field<QomPropertyOwners, Name>>, Name>
    : unknown
  : unknown;

declare const NO_OTHERS: unique symbol;

export interface NoOthers {
  /** Never given. Without it, a type that has no properties would take any object. */
  readonly [NO_OTHERS]?: never;
}

/** The properties that `create` takes for a type name. */
export type NamedProps = Readonly<Record<string, unknown>>;
