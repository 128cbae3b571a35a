import { viewOf } from '../../hardware/memory/region/backing';

const REVERSED_POLYNOMIAL = 0xedb88320;

/** Entry `256 * n + byte` is the remainder of that byte followed by `n` zero bytes. */
let table: Int32Array | undefined;

/**
 * The CRC-32 of zlib and PNG. Node has one in `zlib`, but a browser has none. It takes four bytes at
 * a time, because going byte by byte would be a third of the cost of a snapshot.
 */
export function crc32(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 1024 }, (_, entry) =>
    remainderOf(entry),
  ));
  const view = viewOf(bytes);
  let crc = -1;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      remainders[768 + (crc & 0xff)]! ^
      remainders[512 + ((crc >>> 8) & 0xff)]! ^
      remainders[256 + ((crc >>> 16) & 0xff)]! ^
      remainders[crc >>> 24]!;
  }
  for (; at < bytes.length; at++) crc = remainders[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  return ~crc >>> 0;
}

function remainderOf(entry: number): number {
  let rest = entry & 0xff;
  const bits = 8 * (1 + (entry >>> 8));
  for (let bit = 0; bit < bits; bit++) rest = (rest >>> 1) ^ (rest & 1 ? REVERSED_POLYNOMIAL : 0);
  return rest;
}
