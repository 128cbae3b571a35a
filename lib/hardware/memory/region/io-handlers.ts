import {
  checkCallback,
  checkChoice,
  checkOptions,
  checkOptionTypes,
  show,
} from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { BYTE_ORDERS, type ByteOrder } from './address';

/** The sizes that an I/O region's handlers take, in bytes, and what becomes of other accesses. */
export interface AccessSizes {
  /** The default is 1. */
  readonly min?: 1 | 2 | 4 | 8;
  /** The default is 4, or 8 with `read64` and `write64`. */
  readonly max?: 1 | 2 | 4 | 8;
  /** An access below `min`. `'widen'` reads the word around it, or writes that with zeros beside. */
  readonly narrow?: 'refuse' | 'widen';
  /** An access above `max`. `'split'` makes several, lowest address first. */
  readonly wide?: 'split' | 'refuse';
  /** An access whose offset is no multiple of its size. `'split'` makes aligned ones. */
  readonly unaligned?: 'split' | 'refuse' | 'pass';
}

/** An I/O region's callbacks. Offsets count from its start. QEMU: `MemoryRegionOps`. */
export interface IoHandlers {
  /** `size` is 1, 2 or 4. Values are unsigned, and bits beyond `size` are dropped. */
  read(offset: number, size: number): number;
  write(offset: number, value: number, size: number): void;
  /** Without these two, an access of 8 bytes is split. */
  read64?(offset: number): bigint;
  write64?(offset: number, value: bigint): void;
  /** Reads with no side effect, for inspection. Without it, the region shows as zeros. */
  peek?(offset: number, size: number): number;
  readonly accessSizes?: AccessSizes;
  /** The default is that of the address space through which the access comes. */
  readonly byteOrder?: ByteOrder;
  /** Lets an access in while one of the device's handlers is running. */
  readonly reentrant?: boolean;
}

/** Callbacks that take a block whole, where `IoHandlers` would get it as many small accesses. */
export interface IoBlockHandlers {
  /** Returns exactly `length` bytes. */
  read?(offset: number, length: number): Uint8Array;
  /** `bytes` belongs to the writer, so copy what you keep. */
  write?(offset: number, bytes: Uint8Array): void;
}

export const PEEK_64 = Symbol('peek64');

/** The library's own handlers, for which 8 bytes at once may differ from two words. */
export interface WideHandlers extends IoHandlers {
  [PEEK_64]?(offset: number): bigint;
}

const OPTIONAL_HANDLERS = ['read64', 'write64', 'peek'];
const KEYS = ['read', 'write', ...OPTIONAL_HANDLERS, 'accessSizes', 'byteOrder', 'reentrant'];

/** Refuses malformed handlers, and returns their rules with the defaults filled in. */
export function checkedRules(handlers: IoHandlers, label: string): Required<AccessSizes> {
  checkKeys(handlers, KEYS, label);
  checkCallback(handlers.read, `${label}: read`);
  checkCallback(handlers.write, `${label}: write`);
  checkOptionTypes(handlers, 'function', OPTIONAL_HANDLERS, label);
  checkOptionTypes(handlers, 'boolean', ['reentrant'], label);
  checkChoice(handlers.byteOrder ?? 'little', BYTE_ORDERS, 'a byte order');

  const given = handlers.accessSizes ?? {};
  checkOptions(given, ['min', 'max', 'narrow', 'wide', 'unaligned'], `${label}: accessSizes`);
  const { min = 1, max = handlers.read64 || handlers.write64 ? 8 : 4 } = given;
  const { narrow = 'refuse', wide = 'split', unaligned = 'split' } = given;
  checkChoice(narrow, ['refuse', 'widen'], 'a rule for narrow accesses');
  checkChoice(wide, ['split', 'refuse'], 'a rule for wide accesses');
  checkChoice(unaligned, ['split', 'refuse', 'pass'], 'a rule for unaligned accesses');
  if (![min, max].every((size) => [1, 2, 4, 8].includes(size)) || min > max) {
    throw new QomError(
      'invalid-argument',
      `${label} cannot take sizes from ${show(min)} to ${show(max)}. Use 1, 2, 4 or 8 bytes, with ` +
        'min no more than max.',
    );
  }
  if (max === 8 && !(handlers.read64 && handlers.write64)) {
    throw new QomError(
      'invalid-argument',
      `${label} takes accesses of 8 bytes, so it needs both read64 and write64.`,
    );
  }
  return { min, max, narrow, wide, unaligned };
}

export function checkBlockHandlers(blocks: IoBlockHandlers, label: string): void {
  checkKeys(blocks, ['read', 'write'], `${label}: blocks`);
  checkOptionTypes(blocks, 'function', ['read', 'write'], `${label}: blocks`);
  if (blocks.read || blocks.write) return;
  throw new QomError(
    'invalid-argument',
    `${label} has no handler for blocks. Give read or write, or leave that argument out.`,
  );
}

/** An instance of a class has fields of its own, so only a literal is checked for misspellings. */
function checkKeys(handlers: object, keys: string[], label: string): void {
  const isInstance = handlers?.constructor && handlers.constructor.name !== 'Object';
  if (!isInstance || typeof handlers !== 'object') checkOptions(handlers, keys, label);
}
