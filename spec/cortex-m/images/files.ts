// Makes images by hand, so that the specs need no compiler.

export const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
export const halves = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);

/** A raw image for address 0, whose code follows the first two vectors. */
export const rawImage = (...parts: Buffer[]) => Buffer.concat([words(0x2000_1000, 9), ...parts]);

/** Copies its input to its console by semihosting, and then exits with 42. */
export const ECHO = rawImage(
  halves(
    ...[0x2007, 0xbeab], // loop: movs r0, #SYS_READC; bkpt 0xab
    ...[0x1c41, 0xd004], // adds r1, r0, #1; beq done
    ...[0x9000, 0x4669], // str r0, [sp]; mov r1, sp
    ...[0x2003, 0xbeab, 0xe7f6], // movs r0, #SYS_WRITEC; bkpt 0xab; b loop
    ...[0xa101, 0x2020, 0xbeab], // done: adr r1, block; movs r0, #SYS_EXIT_EXTENDED; bkpt 0xab
  ),
  words(0x2_0026, 42),
);

interface Segment {
  address: number;
  bytes?: Uint8Array;
  size?: number;
  runsAt?: number;
}
type Symbols = Record<string, [value: number, size: number, type: number]>;

export function elfImage(segments: Segment[], symbols: Symbols = {}, entry = 9) {
  const body: Uint8Array[] = [];
  let end = 52 + 32 * segments.length + 40 * 2;
  const place = (bytes: Uint8Array) => {
    body.push(bytes);
    return [(end += bytes.length) - bytes.length, bytes.length] as const;
  };
  const headers = segments.map(({ address, bytes = words(), size, runsAt = address }) =>
    words(1, place(bytes)[0], runsAt, address, bytes.length, size ?? bytes.length, 7, 4),
  );
  let names = '\0';
  const table = Object.entries(symbols).map(([name, [value, size, type]]) =>
    words((names += `${name}\0`).length - name.length - 1, value, size, 0x1_0010 | type),
  );
  return Buffer.concat([
    Buffer.from('\x7fELF\x01\x01\x01'.padEnd(16, '\0')),
    halves(2, 40),
    words(1, entry, 52, 52 + 32 * segments.length, 0),
    halves(52, 32, segments.length, 40, 2, 0),
    ...headers,
    words(0, 2, 0, 0, ...place(Buffer.concat(table)), 1, 0, 4, 16),
    words(0, 3, 0, 0, ...place(Buffer.from(names)), 0, 0, 1, 0),
    ...body,
  ]);
}

export function hexRecord(type: number, offset: number, ...data: number[]) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  const checksum = -bytes.reduce((sum, byte) => sum + byte) & 0xff;
  return `:${Buffer.from([...bytes, checksum])
    .toString('hex')
    .toUpperCase()}\n`;
}
export const HEX_END = hexRecord(1, 0);
