import { show } from '../../type/arguments';
import { QomError } from '../../type/error';

/** An address, offset or size. From 2 ** 53 up it must be a bigint, since a number would round. */
export type Address = number | bigint;

/** Which end of a value is at the lowest address. */
export type ByteOrder = 'little' | 'big';

export const BYTE_ORDERS: readonly ByteOrder[] = ['little', 'big'];

/** The size of the largest address space. */
export const WHOLE_SPACE = 2n ** 64n;

/** Refuses all but an exact integer from 0 to `max`. `what` starts the sentence. */
export function checkedInteger(value: Address, what: string, max = WHOLE_SPACE - 1n): bigint {
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
    const hint = Number.isInteger(value) ? ' From 2 ** 53 up, write a bigint.' : '';
    throw new QomError(
      'invalid-argument',
      `${what} must be an exact integer, not ${show(value)}.${hint}`,
    );
  }
  if (value >= 0 && value <= max) return BigInt(value);
  const isSignedWord = typeof value === 'number' && value < 0 && value >= -(2 ** 31);
  const hint = isSignedWord ? ' After a bitwise operator, add >>> 0.' : '';
  throw new QomError(
    'out-of-range',
    `${what} must be from 0 to ${hex(max)}, not ${hex(value)}.${hint}`,
  );
}

export function hex(value: Address): string {
  return value < 0 ? `-${hex(-value)}` : `0x${value.toString(16)}`;
}

/** The start of a line of the guest log, such as `Read of 4 bytes`. */
export function describeAccess(verb: 'Read' | 'Write', size: number): string {
  return `${verb} of ${size} ${size === 1 ? 'byte' : 'bytes'}`;
}

export function compare(a: bigint, b: bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export const lesser = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greater = (a: bigint, b: bigint): bigint => (a > b ? a : b);

/** The index of the first item that passes `test`, in a list whose failing items come first. */
export function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
