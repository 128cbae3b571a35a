// Reads Intel's hexadecimal object format. Each line is a record: a colon, and then in hexadecimal
// the number of data bytes, a 16-bit address, a type, the data and a checksum.

import { firstOverlap, hex, imageOf, invalidImage, spanOf } from './image';
import type { Image, Segment } from './image';

const DATA = 0;
const END_OF_FILE = 1;
const EXTENDED_SEGMENT_ADDRESS = 2;
const START_SEGMENT_ADDRESS = 3;
const EXTENDED_LINEAR_ADDRESS = 4;
const START_LINEAR_ADDRESS = 5;
/** How many data bytes each type of record has, after `DATA`, which may have any number. */
const DATA_BYTES = [undefined, 0, 2, 4, 2, 4];
/** The count, the address, the type and the checksum. */
const FRAME_BYTES = 5;
const END_RECORD = ':00000001FF';

interface HexRecord {
  readonly type: number;
  readonly offset: number;
  readonly data: Uint8Array;
}

/** Decodes the text of a file. Blank lines, and spaces around a record, do not count. */
export function readIntelHex(text: string): Image {
  const pieces: Segment[] = [];
  let base = 0;
  let entry: number | undefined;
  let hasEnded = false;
  // DOS ends a text file with Ctrl-Z.
  for (const [index, line] of text
    .replace('\x1a', '')
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (line.trim() === '') continue;
    const refuse = (problem: string): never => {
      throw invalidImage(`Line ${index + 1} of the Intel HEX file ${problem}.`);
    };
    if (hasEnded) refuse('follows the end record. To join two files, give each a -device loader');
    const { type, offset, data } = readRecord(line.trim(), refuse);
    const number = (): number => data.reduce((sum, byte) => sum * 0x100 + byte, 0);
    if (type === DATA && data.length > 0) pieces.push({ address: base + offset, bytes: data });
    else if (type === END_OF_FILE) hasEnded = true;
    else if (type === EXTENDED_SEGMENT_ADDRESS) base = number() * 0x10;
    else if (type === EXTENDED_LINEAR_ADDRESS) base = number() * 0x1_0000;
    else if (type === START_SEGMENT_ADDRESS) entry = (number() >>> 16) * 0x10 + (number() & 0xffff);
    else if (type === START_LINEAR_ADDRESS) entry = number();
  }
  if (!hasEnded) {
    throw invalidImage(
      `The Intel HEX file is cut short: it lacks the end record ${END_RECORD}. Copy it again.`,
    );
  }
  if (pieces.length === 0) throw invalidImage('The Intel HEX file has nothing to load.');
  const twice = firstOverlap(pieces.map(spanOf));
  if (twice === undefined) return imageOf(joinAdjacent(pieces), entry);
  throw invalidImage(`The Intel HEX file gives ${hex(twice)} twice. Build it again.`);
}

function readRecord(line: string, refuse: (problem: string) => never): HexRecord {
  if (!line.startsWith(':')) refuse('does not start with a colon, as each record must');
  const stray = /[^\da-f]/i.exec(line.slice(1));
  if (stray) refuse(`has ${JSON.stringify(stray[0])} where a hexadecimal digit must be`);
  const byteAt = (index: number): number => parseInt(line.slice(1 + 2 * index, 3 + 2 * index), 16);
  const length = FRAME_BYTES + (byteAt(0) || 0);
  if (line.length - 1 !== 2 * length) {
    refuse(`is damaged: it has ${line.length - 1} digits, and needs ${2 * length}`);
  }
  const bytes = new Uint8Array(length).map((_, index) => byteAt(index));
  if (bytes.reduce((sum, byte) => sum + byte, 0) % 0x100 !== 0) {
    refuse('is damaged: its checksum is wrong. Build or copy the file again');
  }
  const type = bytes[3]!;
  const data = bytes.subarray(4, -1);
  if (type >= DATA_BYTES.length) refuse(`has the record type ${type}, and only 0 to 5 exist`);
  if (data.length !== (DATA_BYTES[type] ?? data.length)) {
    refuse(`is damaged: a record of type ${type} has ${DATA_BYTES[type]} bytes of data`);
  }
  return { type, offset: bytes[1]! * 0x100 + bytes[2]!, data };
}

function joinAdjacent(pieces: Segment[]): Segment[] {
  const all = new Uint8Array(pieces.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const joined: Segment[] = [];
  let end = 0;
  for (const { address, bytes } of pieces.sort((a, b) => a.address - b.address)) {
    const last = joined.at(-1);
    const before = last && last.address + last.bytes.length === address ? joined.pop()! : undefined;
    all.set(bytes, end);
    const start = end - (before?.bytes.length ?? 0);
    end += bytes.length;
    joined.push({ address: before?.address ?? address, bytes: all.subarray(start, end) });
  }
  return joined;
}
