import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { checkedBigInt } from '../../common/integers';

/** An address, offset or size. From 2 ** 53 up it must be a bigint, since a number would round. */
export type Address = number | bigint;

/** Which end of a value is at the lowest address. */
export type ByteOrder = 'little' | 'big';

export const BYTE_ORDERS: readonly ByteOrder[] = ['little', 'big'];

/** The size of the largest address space. */
export const WHOLE_SPACE = 2n ** 64n;

/** Returns a 64-bit address as a bigint, or throws an error that starts with `what`. */
export function checkedAddress(value: Address, what: string): bigint {
  return checkedBigInt(value, what, 0, WHOLE_SPACE - 1n);
}

/** Refuses all but an integer. One that is too wide passes, as a CPU stores only its low bits. */
export function checkedValue(value: number): number {
  if (Number.isSafeInteger(value)) return value;
  throw new QomError(
    'invalid-argument',
    `Cannot write ${show(value)}. Give an exact integer; only write64 takes a bigint.`,
  );
}

export function checkedWideValue(value: bigint | number): bigint {
  return BigInt.asUintN(64, typeof value === 'bigint' ? value : BigInt(checkedValue(value)));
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

/** Binary search: the index of the first item that passes `test`. Failing items must come first. */
export function firstIndexWhere<T>(items: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
