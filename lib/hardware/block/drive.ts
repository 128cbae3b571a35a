// Storage, after QEMU's block layer. A `Drive` is the host's end: a fixed number of bytes, in memory
// or in a file. It is no QOM object, as in QEMU. `drives.ts` tells how a device comes by one.

import { checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { isBytes } from '../memory/region/backing';

/** What every kind of drive can be told. */
export interface DriveOptions {
  /** Whether every write is refused. */
  readonly readOnly?: boolean | undefined;
}

/**
 * Bytes that a device keeps on the host. A subclass supplies `readBytes` and `writeBytes`, which are
 * only ever given a range within the drive. QEMU: `BlockBackend`.
 */
export abstract class Drive {
  /** In bytes. It never changes. */
  readonly size: number;
  readonly readOnly: boolean;

  constructor(size: number, options: DriveOptions = {}) {
    checkOptions(options, ['readOnly'], 'A drive');
    checkOptionTypes(options, 'boolean', ['readOnly'], 'A drive');
    checkCount(size, "A drive's size");
    this.size = size;
    this.readOnly = options.readOnly ?? false;
  }

  /** Returns a copy of these bytes, or throws if the host cannot read them. QEMU: `blk_pread`. */
  read(offset: number, length: number): Uint8Array {
    checkRange(this, offset, length);
    const bytes = new Uint8Array(length);
    this.readBytes(offset, bytes);
    return bytes;
  }

  /**
   * Returns true once the bytes are stored. False means that the drive is read-only or that the host
   * has failed, as when its disk is full: the device should tell the guest. QEMU: `blk_pwrite`.
   */
  write(offset: number, bytes: Uint8Array): boolean {
    if (!isBytes(bytes)) {
      throw new QomError('invalid-argument', `A drive stores a Uint8Array, not ${show(bytes)}.`);
    }
    checkRange(this, offset, bytes.length);
    return !this.readOnly && this.writeBytes(offset, bytes);
  }

  /** Fills `bytes` from the drive, or throws. */
  protected abstract readBytes(offset: number, bytes: Uint8Array): void;

  /** Stores a copy of `bytes`, or returns false. */
  protected abstract writeBytes(offset: number, bytes: Uint8Array): boolean;
}

/** A drive whose contents are an array. It writes to the very array that it is given. */
export class MemoryDrive extends Drive {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array, options?: DriveOptions) {
    if (!isBytes(bytes)) {
      throw new QomError(
        'invalid-argument',
        `MemoryDrive takes its contents, such as new Uint8Array(512), not ${show(bytes)}.`,
      );
    }
    super(bytes.length, options);
    this.bytes = bytes;
  }

  protected readBytes(offset: number, bytes: Uint8Array): void {
    bytes.set(this.bytes.subarray(offset, offset + bytes.length));
  }

  protected writeBytes(offset: number, bytes: Uint8Array): boolean {
    this.bytes.set(bytes, offset);
    return true;
  }
}

export function checkCount(value: number, what: string): void {
  if (Number.isSafeInteger(value) && value >= 0) return;
  throw new QomError('invalid-argument', `${what} is an integer from 0 up, not ${show(value)}.`);
}

function checkRange({ size }: Drive, offset: number, length: number): void {
  checkCount(offset, 'An offset in a drive');
  checkCount(length, 'A length in a drive');
  if (offset + length <= size) return;
  throw new QomError(
    'out-of-range',
    `${length} bytes at offset ${offset} pass the end of the drive, whose size is ${size}.`,
  );
}
