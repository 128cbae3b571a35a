import type { Initiator } from './access-result';

/**
 * A `'value'` access is one load or store of the guest's, and a `'block'` is a bulk copy such as
 * DMA. A `'host'` access is a debugger's or a loader's: it logs nothing and may write ROM.
 */
export type Transfer = 'value' | 'block' | 'host';

/** The contents of a RAM, ROM or I/O region. */
export interface Backing {
  /** Whether the region holds a device's `@register` members. */
  readonly hasRegisters?: boolean;
  /** Reads 1, 2 or 4 bytes. Values may be signed, since V8 allocates numbers from 2 ** 31 up. */
  read(offset: number, size: number, from: Initiator): number;
  write(offset: number, value: number, size: number, from: Initiator): void;
  /** Fills `bytes`, which the caller has zeroed. */
  readBytes(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void;
  writeBytes(offset: number, bytes: Uint8Array, from: Initiator, transfer: Transfer): void;
}

/** Decodes the unsigned value of up to 4 bytes, starting at index `at`. */
export function getValue(bytes: Uint8Array, at: number, size: number, little: boolean): number {
  let value = 0;
  for (let n = 0; n < size; n++) value = (value << 8) | bytes[at + (little ? size - 1 - n : n)]!;
  return value >>> 0;
}

export function putValue(
  bytes: Uint8Array,
  at: number,
  value: number,
  size: number,
  little: boolean,
): void {
  for (let n = 0; n < size; n++) bytes[at + (little ? n : size - 1 - n)] = value >>> (8 * n);
}

export function bytesOf(value: number, size: number, little: boolean): Uint8Array {
  const bytes = new Uint8Array(size);
  putValue(bytes, 0, value, size, little);
  return bytes;
}

export function bytesOf64(value: bigint, little: boolean): Uint8Array {
  const bytes = new Uint8Array(8);
  viewOf(bytes).setBigUint64(0, value, little);
  return bytes;
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Unlike `instanceof`, this also knows an array from another realm, as under jest. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === 'Uint8Array';
}
