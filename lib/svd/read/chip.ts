import type { RegisterAccess } from '../../hardware/registers/bits/access-words';

/** Access words that agree, in a fixed order. Plain storage is `['read-write']`. */
export type Access = Exclude<RegisterAccess, string>;

export interface Named {
  /** The vendor's text, which can hold any character. Never empty, and unique among its siblings. */
  readonly name: string;
  /** The vendor's text on one line, or ''. */
  readonly description: string;
  /** Of the element in the SVD file, counted from 1. */
  readonly line: number;
}

/** What an SVD file says, with derivation, inheritance and lists resolved and its slips mended. */
export interface Chip extends Named {
  readonly byteOrder: 'little' | 'big';
  /** In the file's order. They may overlap. */
  readonly peripherals: readonly Peripheral[];
}

export interface Peripheral extends Named {
  readonly base: number;
  /** In bytes, at least 1: from `base` to the end of its last address block or register. */
  readonly size: number;
  /** Peripherals may share an interrupt. */
  readonly interrupts: readonly Interrupt[];
  /** The peripheral that the file says has the same addresses. */
  readonly alternate?: string;
  /** One object for all peripherals that have the same layout. */
  readonly type: PeripheralType;
}

export interface Interrupt extends Named {
  readonly value: number;
}

export interface PeripheralType extends Named {
  /** In the file's order. They may overlap, and there may be none. */
  readonly members: readonly Member[];
}

export type Member = Register | Cluster;

export interface Placed extends Named {
  /** In bytes, from the start of the peripheral or cluster that holds it. */
  readonly offset: number;
  /** Both or neither, for an array. Its items never overlap each other. */
  readonly count?: number;
  readonly stride?: number;
}

export interface Cluster extends Placed {
  readonly kind: 'cluster';
  /** At least one. The items of a list, such as `CH%s`, share this very array. */
  readonly members: readonly Member[];
  /** A name for the layout: the `headerStructName`, or the name less its `%s`. Not unique. */
  readonly typeName: string;
}

export interface Register extends Placed {
  readonly kind: 'register';
  /** From 1 to 64. */
  readonly bits: number;
  /** Fits in `bits`. */
  readonly resetValue: bigint;
  readonly access: Access;
  /** In the file's order. They lie within `bits` and may overlap. */
  readonly fields: readonly Field[];
}

export interface Field extends Named {
  readonly lsb: number;
  readonly msb: number;
  /** Complete: it takes the place of the register's. */
  readonly access: Access;
  readonly values: readonly NamedValue[];
}

export interface NamedValue extends Named {
  /** Fits in its field. Several names may have one value. */
  readonly value: bigint;
}
