// MessagePack, as the library writes it, has no -0 and no bigint past 64 bits, so those are stored
// as extensions. It also mangles text that UTF-8 cannot carry, and refuses the key `__proto__`, so
// such text is quoted as in JSON.

import type { ExtData } from '@msgpack/msgpack';
import { show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { isBytes } from '../../hardware/memory/region/backing';
import type { Data } from '../core/data';
import { checkSizes } from './check-sizes';
import { checkLimit, damaged, LIMITS } from './limits';
import { messagePack } from './message-pack';

const NEGATIVE_ZERO_TYPE = 0;
const BIGINT_TYPE = 1;

/** Text that looks quoted, starts with a byte order mark, or has half of a surrogate pair. */
const NEEDS_QUOTES = /^["\ufeff]|^__proto__$|\p{Surrogate}/u;

export function encodeBody(tree: Data): Uint8Array {
  const { Encoder } = messagePack();
  const encoder = new Encoder({ maxDepth: LIMITS['levels of nesting'] + 1 });
  const body = encoder.encodeSharedRef(toStored(tree, 1, { bytes: 0 }));
  // A snapshot that could never be loaded must fail now, while its machine still exists.
  checkSizes(body);
  return body;
}

export function decodeBody(body: Uint8Array): Data {
  checkSizes(body);
  const { Decoder } = messagePack();
  const extensionCodec = { tryToEncode: (): null => null, decode: fromExtension };
  try {
    return fromStored(new Decoder({ extensionCodec, mapKeyConverter: checkedKey }).decode(body));
  } catch (error) {
    throw damaged(`is corrupted: its data cannot be decoded (${messageOf(error)})`);
  }
}

/** `total` adds up the byte arrays, so that too much RAM is refused before it is copied. */
function toStored(value: unknown, depth: number, total: { bytes: number }): unknown {
  if (typeof value === 'string') return quote(value);
  if (Object.is(value, -0)) return toExtension(NEGATIVE_ZERO_TYPE, '');
  if (typeof value === 'bigint') return toExtension(BIGINT_TYPE, value.toString(16));
  if (value === null || typeof value === 'number' || typeof value === 'boolean') return value;
  if (isBytes(value)) {
    checkLimit('bytes', (total.bytes += value.length));
    return value;
  }
  checkLimit('levels of nesting', depth);
  if (Array.isArray(value)) return Array.from(value, (item) => toStored(item, depth + 1, total));
  if (!isPlain(value)) {
    throw new QomError('invalid-argument', `A snapshot holds only plain data, not ${show(value)}.`);
  }
  const record: Record<string, unknown> = {};
  for (const key of Object.keys(value)) record[quote(key)] = toStored(value[key], depth + 1, total);
  return record;
}

function fromStored(value: unknown): Data {
  if (typeof value === 'string') return unquote(value);
  if (typeof value !== 'object' || value === null || isBytes(value)) return value as Data;
  if (Array.isArray(value)) return value.map(fromStored);
  // With no prototype, `__proto__` and `constructor` are keys like any other.
  const record = Object.create(null) as Record<string, Data>;
  for (const [key, item] of Object.entries(value)) record[unquote(key)] = fromStored(item);
  return record;
}

function toExtension(type: number, text: string): ExtData {
  const { ExtData } = messagePack();
  return new ExtData(
    type,
    Uint8Array.from(text, (char) => char.charCodeAt(0)),
  );
}

function fromExtension(bytes: Uint8Array, type: number): number | bigint {
  if (type === NEGATIVE_ZERO_TYPE && bytes.length === 0) return -0;
  const [, sign, digits] = /^(-?)([0-9a-f]+)$/.exec(String.fromCharCode(...bytes)) ?? [];
  if (type !== BIGINT_TYPE || !digits) throw new TypeError(`a bad extension of type ${type}`);
  return (sign ? -1n : 1n) * BigInt(`0x${digits}`);
}

/** It does not compare with `Object.prototype`, of which each realm has its own. */
function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function checkedKey(key: unknown): string {
  if (typeof key === 'string') return key;
  throw new TypeError(`${show(key)} is not a key`);
}

function quote(text: string): string {
  return NEEDS_QUOTES.test(text) ? JSON.stringify(text) : text;
}

function unquote(text: string): string {
  return text.startsWith('"') ? (JSON.parse(text) as string) : text;
}
