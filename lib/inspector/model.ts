// What the command hands to the page, as JSON. Numbers that may exceed 53 bits are hex digits.

/** A position in `Inspection.objects`. */
export type ObjectId = number;

export interface Inspection {
  readonly machine: ObjectId;
  /** Parents first, and the root at 0, so that each subtree is one stretch of the list. */
  readonly objects: readonly ObjectEntry[];
  // Objects refer to these three by position, since thousands may share one.
  readonly types: readonly TypeEntry[];
  readonly declarations: readonly Declaration[];
  readonly layouts: readonly (readonly RegisterEntry[])[];
  readonly connections: readonly Connection[];
  readonly spaces: readonly SpaceEntry[];
  readonly reset: readonly ResetStep[];
}

export interface ObjectEntry {
  readonly name: string;
  readonly parent?: ObjectId;
  readonly type: number;
  readonly properties: readonly PropertyValue[];
  readonly registers?: { readonly layout: number; readonly values: readonly Reading[] };
  /** Of a clock. */
  readonly hz?: number;
  /** Of an input. */
  readonly level?: boolean;
}

export interface TypeEntry {
  readonly name: string;
  readonly className: string;
  readonly parent?: number;
  readonly interfaces: readonly string[];
  readonly description?: string;
}

export interface Declaration {
  readonly name: string;
  readonly type: string;
  /** The type that declares it, unless it was added to the object. */
  readonly owner?: string;
  readonly notes: readonly string[];
  readonly description?: string;
}

/** A value, or what its getter threw. */
export type Reading = string | { readonly error: string };

export interface PropertyValue {
  readonly declaration: number;
  /** Absent if it is write-only. */
  readonly value?: Reading;
  readonly target?: ObjectId;
}

export interface RegisterEntry {
  readonly name: string;
  readonly offset: number;
  readonly bits: number;
  readonly access: readonly string[];
  readonly reset?: string;
  readonly description?: string;
  readonly fields: readonly FieldEntry[];
}

export interface FieldEntry {
  readonly name: string;
  readonly highest: number;
  readonly lowest: number;
  readonly access: readonly string[];
  readonly valueName?: string;
  readonly description?: string;
}

export type ConnectionKind = 'irq' | 'clock' | 'bus' | 'link' | 'sysbus';

export interface Terminal {
  /** Absent for a function, and for an object that is not in the tree. */
  readonly object?: ObjectId;
  readonly port: string;
}

export interface Connection {
  readonly kind: ConnectionKind;
  readonly from: Terminal;
  readonly to: Terminal;
  readonly hz?: number;
  /** At the far end. */
  readonly level?: boolean;
  readonly inverted?: boolean;
}

export interface SpaceEntry {
  readonly name: string;
  /** What answers where, by address. */
  readonly flat: readonly RegionEntry[];
  /** Every region, containers before their contents. */
  readonly nested: readonly RegionEntry[];
}

export interface RegionEntry {
  readonly start: string;
  readonly size: string;
  readonly name: string;
  readonly kind: string;
  readonly owner?: ObjectId;
  readonly depth: number;
  readonly notes: readonly string[];
}

export type Phase = 'enter' | 'hold' | 'exit';

export interface ResetStep {
  readonly phase: Phase;
  /** The type's name in place of an object that is not in the tree. */
  readonly object: ObjectId | string;
  readonly className: string;
  readonly method: string;
}
