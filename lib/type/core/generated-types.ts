/** What `typeqom generate` knows of each type, by name. Its `qom-types.ts` fills this in. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface QomTypes {}

/** For each property name, the generated types whose exported class has a member for it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface QomPropertyOwners {}

declare const KNOWN: unique symbol;

/** The compiler's mark on an object whose type was named. Nothing is there at run time. */
export interface Marked<Properties, Names extends string = never> {
  readonly [KNOWN]: { readonly properties: Properties; readonly is: Record<Names, true> };
}

/** Any object but a marked one. */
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

/** What a name makes: a `Base`, and more exactly so if the name was generated. */
export type InstanceNamed<Name, Base> = Name extends KnownName ? QomInstance<Name> & Base : Base;
