// An image is a program as a file holds it. `read-image.ts` tells the formats apart, `elf.ts` and
// `intel-hex.ts` decode them, and `loaded-images.ts` puts the result in memory at each reset.

import { QomError } from '../../../index';

/** A run of addresses. */
export interface Span {
  readonly address: number;
  readonly size: number;
}

/** Bytes, and where they go. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** A function or a variable. A function's address is that of its first instruction, so it is even. */
export interface ImageSymbol extends Span {
  readonly name: string;
  readonly isFunction: boolean;
}

/** A decoded file. Only ELF has variables and symbols. */
export interface Image {
  readonly segments: readonly Segment[];
  /** Memory that starts as zeros, such as `.bss`. */
  readonly cleared: readonly Span[];
  /** Memory that the program uses as it runs, which for `.data` is not where it is loaded. */
  readonly used: readonly Span[];
  readonly symbols: readonly ImageSymbol[];
  readonly entry: number | undefined;
}

export const ADDRESS_LIMIT = 2 ** 32;

export function imageOf(segments: readonly Segment[], entry?: number): Image {
  return { segments, cleared: [], used: segments.map(spanOf), symbols: [], entry };
}

export function spanOf({ address, bytes }: Segment): Span {
  return { address, size: bytes.length };
}

export function invalidImage(message: string): QomError {
  return new QomError('invalid-image', message);
}

export function hex(value: number): string {
  return `0x${value.toString(16).padStart(8, '0')}`;
}

/** The first address that two of the spans share, if any. */
export function firstOverlap(spans: readonly Span[]): number | undefined {
  let end = 0;
  for (const { address, size } of [...spans].sort((a, b) => a.address - b.address)) {
    if (address < end) return address;
    end = address + size;
  }
  return undefined;
}
