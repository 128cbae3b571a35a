// The MessagePack decoder allocates an array as soon as it reads its length, and nests without
// limit, so a few bytes could make it ask for gigabytes. `checkSizes` first steps over the body,
// building nothing, to prove that every length is backed by bytes and is within the limits.

import { getValue } from '../../hardware/memory/region/backing';
import { checkLimit, damaged } from './limits';

type Kind = 'scalar' | 'extension' | 'string' | 'bytes' | 'array' | 'record';

/** What a value's first byte tells: its length, or else how many bytes after it hold the length. */
interface Head {
  readonly kind: Kind;
  readonly length: number;
  readonly lengthSize: number;
}

const fixed = (kind: Kind, length: number): Head => ({ kind, length, lengthSize: 0 });
const counted = (kind: Kind, lengthSize: number): Head => ({ kind, length: 0, lengthSize });

/** The format table of the MessagePack specification. */
function headOf(byte: number): Head | undefined {
  if (byte < 0x80 || byte >= 0xe0) return fixed('scalar', 0);
  if (byte < 0x90) return fixed('record', byte - 0x80);
  if (byte < 0xa0) return fixed('array', byte - 0x90);
  if (byte < 0xc0) return fixed('string', byte - 0xa0);
  if (byte === 0xc0 || byte === 0xc2 || byte === 0xc3) return fixed('scalar', 0);
  if (byte >= 0xc4 && byte <= 0xc6) return counted('bytes', 1 << (byte - 0xc4));
  if (byte >= 0xc7 && byte <= 0xc9) return counted('extension', 1 << (byte - 0xc7));
  // The sizes of floats and integers go round 1, 2, 4, 8.
  if (byte >= 0xca && byte <= 0xd3) return fixed('scalar', 1 << (byte & 3));
  if (byte >= 0xd4 && byte <= 0xd8) return fixed('extension', 1 << (byte - 0xd4));
  if (byte >= 0xd9 && byte <= 0xdb) return counted('string', 1 << (byte - 0xd9));
  if (byte >= 0xdc) return counted(byte < 0xde ? 'array' : 'record', byte & 1 ? 4 : 2);
  return undefined;
}

/** Refuses a body that is not exactly one value, or that passes a limit. */
export function checkSizes(body: Uint8Array): void {
  // For each array or record around the current one, how many of its values are yet to come.
  const outer: number[] = [];
  let [left, at, values, objects] = [1, 0, 1, 0];
  while (left > 0) {
    if (at >= body.length) throw damaged('is corrupted: its data ends before its last value');
    const head = headOf(body[at]!);
    if (!head) throw damaged(`is corrupted: byte ${at} of its data starts no known value`);
    const { kind, lengthSize } = head;
    const length = head.length + getValue(body, at + 1, lengthSize, false);
    // An extension's length leaves out the byte that gives its type.
    at += 1 + lengthSize + (kind === 'extension' ? 1 : 0);
    left--;
    if (kind === 'string') checkLimit('bytes in one string', length);
    else if (kind === 'extension') checkLimit('digits in one bigint', length);
    else if (kind !== 'scalar') checkLimit('arrays, records and byte arrays', ++objects);
    if (kind === 'record') checkLimit('keys in one record', length);
    if (kind === 'array' || kind === 'record') {
      checkLimit('levels of nesting', outer.push(left));
      left = kind === 'record' ? 2 * length : length;
      checkLimit('values', (values += left));
    } else at += length;
    while (left === 0 && outer.length > 0) left = outer.pop()!;
  }
  if (at > body.length) throw damaged('is corrupted: its data ends within its last value');
  if (at < body.length) throw damaged('is corrupted: its data goes on after its last value');
}
