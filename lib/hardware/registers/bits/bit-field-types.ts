import type { RegisterAccess } from './access-words';

/** One bit, or `[highest, lowest]` as a datasheet writes it. */
type BitRange = number | readonly [highest: number, lowest: number];

/** A field for `bitFields`: its bits, with or without options. */
export type BitFieldSpec =
  | BitRange
  | {
      readonly bits: BitRange;
      /** Overrides the access of the register, for this field. */
      readonly access?: RegisterAccess;
      readonly description?: string;
      /** Names for the field's values. */
      readonly values?: Readonly<Record<string, number | bigint>>;
      /** It may overlap other fields. */
      readonly shared?: boolean;
      /** The model ignores it, so a write that changes it is logged. */
      readonly unimplemented?: boolean;
    };

export type BitFieldSpecs = Readonly<Record<string, BitFieldSpec>>;

/** The union of the numbers from 0 to 32. */
type UpTo32<Seen extends number[] = []> = Seen['length'] extends 33
  ? Seen[number]
  : UpTo32<[...Seen, Seen['length']]>;

export type WholeOf<Bits extends number> = Bits extends UpTo32 ? number : bigint;

/** The value of a register with named fields. `value` is all of its bits, unsigned. */
export type BitFields<Specs = unknown, Whole extends number | bigint = number> = {
  value: Whole;
} & {
  -readonly [Name in keyof Specs]: Specs[Name] extends number | { readonly bits: number }
    ? boolean
    : Whole;
};

/** The class that `bitFields` returns. */
export interface BitFieldsClass<Specs = unknown, Whole extends number | bigint = number> {
  new (value?: Whole): BitFields<Specs, Whole>;
  /** The `values` of each field that has them. */
  readonly values: {
    readonly [
      Name in keyof Specs as Specs[Name] extends { readonly values: Record<string, unknown> }
        ? Name
        : never
    ]: Specs[Name] extends { readonly values: infer Values } ? Values : never;
  };
}

/** Bit fields, or an array of them, with the fields of `Specs` added or replaced. */
export type ExtendedFields<Held, Specs> = Held extends readonly (infer Item)[]
  ? ExtendedFields<Item, Specs>[]
  : Held extends { value: infer Whole extends number | bigint }
    ? (keyof Specs & keyof Held extends never ? Held : Omit<Held, keyof Specs>) &
        BitFields<Specs, Whole>
    : never;

/** The members of a class that hold bit fields, or an array of them. */
export type BitFieldsMember<Host> = {
  [Key in keyof Host & string]: Host[Key] extends
    { value: number | bigint } | readonly { value: number | bigint }[]
    ? Key
    : never;
}[keyof Host & string];
