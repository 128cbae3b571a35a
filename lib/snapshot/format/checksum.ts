const REVERSED_POLYNOMIAL = 0xedb88320;

let table: Int32Array | undefined;

/** The CRC-32 of zlib and PNG. Node has one in `zlib`, but a browser has none. */
export function crc32(bytes: Uint8Array): number {
  const remainders = (table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte)));
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = remainders[(crc ^ bytes[at]!) & 0xff]! ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

function remainderOf(byte: number): number {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? REVERSED_POLYNOMIAL : 0);
  return rest;
}
