import type { RegisterAccess } from '../../hardware/registers/bits/access-words';

/** A list of compatible access words, such as `['read-only', 'clear-on-read']`. */
export type Access = Exclude<RegisterAccess, string>;

export interface Named {
  /** The vendor's text, which can hold any character. Never empty, and unique among its siblings. */
  readonly name: string;
  /** The vendor's text on one line, or ''. */
  readonly description: string;
  /** The line of the SVD file that defines it, counted from 1. */
  readonly line: number;
}

/** What an SVD file says, with everything inherited filled in and its mistakes corrected. */
export interface Chip extends Named {
  readonly byteOrder: 'little' | 'big';
  /** These are in the file's order, and their addresses may overlap. */
  readonly peripherals: readonly Peripheral[];
}

export interface Peripheral extends Named {
  readonly base: number;
  /** The bytes from `base` to the end of its last address block or register, at least 1. */
  readonly size: number;
  /** Peripherals may share an interrupt. */
  readonly interrupts: readonly Interrupt[];
  /** The peripheral that the file says has the same addresses. */
  readonly alternate?: string;
  /** Peripherals that have the same registers share this object, which becomes one class. */
  readonly type: PeripheralType;
}

export interface Interrupt extends Named {
  readonly value: number;
}

export interface PeripheralType extends Named {
  /** These are in the file's order. They may overlap, and there may be none. */
  readonly members: readonly Member[];
}

export type Member = Register | Cluster;

export interface AtOffset extends Named {
  /** The bytes from the start of the peripheral or cluster that holds it. */
  readonly offset: number;
  /** An array has both `count` and `stride`, and its items never overlap. Others have neither. */
  readonly count?: number;
  readonly stride?: number;
}

/** SVD's word for a group of registers, such as one channel of a DMA controller. */
export interface Cluster extends AtOffset {
  readonly kind: 'cluster';
  /** Never empty. The clusters of a list, such as `CH%s`, share this array, and so one class. */
  readonly members: readonly Member[];
  /** Names its class: the `headerStructName`, or the name without `%s`. It may not be unique. */
  readonly typeName: string;
}

export interface Register extends AtOffset {
  readonly kind: 'register';
  /** From 1 to 64. */
  readonly bits: number;
  /** Fits in `bits`. */
  readonly resetValue: bigint;
  readonly access: Access;
  /** These are in the file's order. They lie within `bits`, and may overlap. */
  readonly fields: readonly Field[];
}

export interface Field extends Named {
  readonly lsb: number;
  readonly msb: number;
  /** This replaces the register's access for these bits; it does not add to it. */
  readonly access: Access;
  readonly values: readonly NamedValue[];
}

export interface NamedValue extends Named {
  /** Fits in its field. Several names may have one value. */
  readonly value: bigint;
}
