import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { isBytes, viewOf } from '../../hardware/memory/region/backing';
import { crc32 } from './checksum';
import { checkLimit, damaged } from './limits';

/** As in PNG, the bytes around the name show up a copy that treated the file as text. */
const MAGIC = [0x89, 0x54, 0x51, 0x4f, 0x4d, 0x0d, 0x0a, 0x1a];
const QEMU_MAGIC = [0x51, 0x45, 0x56, 0x4d];
const VERSION = 1;

const VERSION_AT = 8;
const LENGTH_AT = 12;
const BODY_AT = 16;
const CHECKSUM_SIZE = 4;

/** Puts the header before a body, and the checksum after it. */
export function addFrame(body: Uint8Array): Uint8Array {
  const end = BODY_AT + body.length;
  checkLimit('bytes', end + CHECKSUM_SIZE);
  const bytes = new Uint8Array(end + CHECKSUM_SIZE);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(VERSION_AT, VERSION);
  view.setUint32(LENGTH_AT, bytes.length);
  bytes.set(body, BODY_AT);
  view.setUint32(end, crc32(bytes.subarray(0, end)));
  return bytes;
}

/** Checks the header and the checksum, and returns a view of the body. */
export function removeFrame(bytes: Uint8Array): Uint8Array {
  checkMagic(bytes);
  if (bytes.length < BODY_AT) throw damaged(`is truncated: it ends after ${bytes.length} bytes`);
  const view = viewOf(bytes);
  checkVersion(view.getUint32(VERSION_AT));
  checkLength(view.getUint32(LENGTH_AT), bytes.length);
  const end = bytes.length - CHECKSUM_SIZE;
  if (view.getUint32(end) !== crc32(bytes.subarray(0, end))) {
    throw damaged('is corrupted: its checksum does not match');
  }
  // The view is a plain Uint8Array even of a Buffer, whose `slice` would not copy.
  return new Uint8Array(bytes.buffer, bytes.byteOffset + BODY_AT, end - BODY_AT);
}

function checkMagic(bytes: Uint8Array): void {
  if (!isBytes(bytes)) {
    throw new QomError(
      'invalid-argument',
      `A snapshot is a Uint8Array, as saveSnapshot() returns, not ${show(bytes)}.`,
    );
  }
  if (MAGIC.every((byte, at) => at >= bytes.length || bytes[at] === byte)) return;
  const cause = QEMU_MAGIC.every((byte, at) => bytes[at] === byte)
    ? 'it is a migration stream of QEMU'
    : 'it does not start with the magic number';
  throw new QomError(
    'invalid-snapshot',
    `This is not a TypeQOM snapshot: ${cause}. Give the bytes that saveSnapshot() or migrate made.`,
  );
}

function checkVersion(version: number): void {
  if (version === 0) throw damaged('is corrupted: there is no format version 0');
  if (version <= VERSION) return;
  throw new QomError(
    'invalid-snapshot',
    `The snapshot has format version ${version}, but this release reads up to version ${VERSION}. ` +
      'Unless the file is corrupted, a newer TypeQOM saved it: upgrade to load it.',
  );
}

function checkLength(claimed: number, actual: number): void {
  checkLimit('bytes', claimed);
  if (claimed < BODY_AT + CHECKSUM_SIZE) throw damaged(`is corrupted: it claims ${claimed} bytes`);
  if (actual < claimed) throw damaged(`is truncated: it has ${actual} of its ${claimed} bytes`);
  if (actual > claimed)
    throw damaged(`is corrupted: it has ${actual} bytes, but claims ${claimed}`);
}
