// The inspector shows a machine as one self-contained HTML page. describe/ starts the machine and
// collects the `Inspection` below, render-page.ts embeds it as JSON, and page/ draws it in the
// browser. QEMU's nearest counterparts are the monitor's `info qom-tree` and `info mtree`.
// A number that may exceed 53 bits, such as an address, is held as a string of hex digits.

/** A position in `Inspection.objects`. */
export type ObjectId = number;

export interface Inspection {
  readonly machine: ObjectId;
  /** The tree in depth-first order, so the root is at 0 and an object's descendants follow it. */
  readonly objects: readonly ObjectEntry[];
  // Thousands of objects may share an entry of these three lists, so they refer to it by position.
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
  /** Only a clock has this: its frequency. */
  readonly hz?: number;
  /** Only an interrupt or GPIO input has this: whether it is high. */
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
  /** The level of a line as `to` sees it, after any inversion. */
  readonly level?: boolean;
  readonly inverted?: boolean;
}

export interface SpaceEntry {
  readonly name: string;
  /** The ranges that a guest sees, by rising address, each with the region that answers there. */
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
