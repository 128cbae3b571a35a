// Types for the compiler alone. `typeqom generate` fills in the two empty interfaces, and the rest
// read them, so that `create('uart')` and properties named by a string are checked.

/** For each generated type name: its class as `object`, its `properties` and its `bases`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface QomTypes {}

/** For each property name, the generated types whose exported class has a member for it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface QomPropertyOwners {}

declare const KNOWN: unique symbol;

/** Tells the compiler an object's QOM properties and type names. It is not there at run time. */
export interface Marked<Properties, Names extends string = never> {
  readonly [KNOWN]: { readonly properties: Properties; readonly is: Record<Names, true> };
}

/** Any object whose QOM type the compiler does not know by name. */
export type Unmarked = object & { readonly [KNOWN]?: never };

/** `Table[Key]`, for each `Table` that has that key. */
export type Field<Table, Key> = Table extends unknown ? Table[Key & keyof Table] : never;

export type KnownName = keyof QomTypes;
export type ObjectOf<Name> = Field<Field<QomTypes, Name>, 'object'>;
export type PropertiesOf<Name> = Field<Field<QomTypes, Name>, 'properties'>;

/** An object of a generated type: an instance of its class, with properties typed by QOM name. */
export type QomInstance<Name extends KnownName> = Name extends unknown
  ? object &
      ObjectOf<Name> &
      Marked<PropertiesOf<Name>, (Name | Field<QomTypes[Name], 'bases'>) & string>
  : never;

/** The object that a type name creates: its `QomInstance` if it was generated, else a `Base`. */
export type InstanceNamed<Name, Base> = Name extends KnownName ? QomInstance<Name> & Base : Base;
