import type { Field, KnownName, ObjectOf, PropertiesOf } from '../../type/core/generated-types';
import type { QomPropertyOwners } from '../../type/core/generated-types';
import type { NamedProps, NoOthers } from '../create/props';

/** The names in a generated table that can be read, or written. */
export type NamesFor<Table, Access extends 'read' | 'write'> = {
  [Name in keyof Table]: Access extends keyof Table[Name] ? Name : never;
}[keyof Table];

export type ReadValue<Table, Name> = Field<Field<Table, Name>, 'read'>;
export type WriteValue<Table, Name> = Field<Field<Table, Name>, 'write'>;

/** A name that is computed at run time, of which the compiler can say nothing. */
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

/** Found once for a name. Without any, no call has to search the owners. */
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

/** What an object known by its class gives. A subclass may have more, so any name is allowed. */
export type MemberRead<T, Name> = Name extends keyof QomPropertyOwners
  ? [T] extends [ObjectOf<QomPropertyOwners[Name]>]
    ? [Dissenters<QomPropertyOwners[Name], Name, AnyRead<Name>>] extends [never]
      ? AnyRead<Name>
      : ReadValue<PropertiesOf<OwnersAmong<QomPropertyOwners[Name], T>>, Name>
    : unknown
  : unknown;

/**
 * What an object known by its class takes. Neither branch depends on `T`, or the compiler would
 * refuse every value for a generic object, such as `this`.
 */
export type MemberWrite<T, Name> = [Name] extends [keyof QomPropertyOwners]
  ? [T] extends [ObjectOf<Field<QomPropertyOwners, Name>>]
    ? WriteValue<PropertiesOf<Field<QomPropertyOwners, Name>>, Name>
    : unknown
  : unknown;
