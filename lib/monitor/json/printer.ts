import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { pathOf } from '../../object/tree/children';
import { peekRecord } from '../../type/core/instance';
import { indentJson } from './indent';
import { MAX_JSON_DEPTH } from './parser';
import { WholeFloat } from './value';

/** Room for a reply's envelope around the deepest value that a client can send. */
const MAX_PRINTED_DEPTH = MAX_JSON_DEPTH + 8;
/** Matches a double quote, a backslash, or anything outside printable ASCII. */
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;
const BACKSLASH = 0x5c;
const LETTER_U = 0x75;
const DELETE = 0x7f;
const HEX_DIGITS = Buffer.from('0123456789ABCDEF');

/**
 * Writes JSON as QMP does: in ASCII, with exact bigints, and a QOM object as its path. Undefined
 * members are left out. With `indent`, each item has its own line. QEMU: `qobject_to_json`.
 */
export function printJson(value: unknown, indent = 0): string {
  const text = print(value, 0);
  return indent ? indentJson(text, indent) : text;
}

function print(value: unknown, depth: number): string {
  switch (typeof value) {
    case 'string':
      return quote(value);
    case 'number':
      return Number.isFinite(value) ? String(value) : 'null';
    case 'boolean':
    case 'bigint':
      return String(value);
    case 'undefined':
      return 'null';
    case 'object':
      return value === null ? 'null' : printObject(value, depth);
    default:
      throw new QomError('invalid-json', `JSON cannot hold ${show(value)}. Give plain data.`);
  }
}

function printObject(value: object, depth: number): string {
  if (value instanceof WholeFloat) return printWhole(value.value);
  if (peekRecord(value)) return quote(pathOf(value) ?? '');
  if (depth >= MAX_PRINTED_DEPTH) {
    throw new QomError(
      'invalid-json',
      `A value holds itself, or nests over ${MAX_JSON_DEPTH} levels. Give plain data.`,
    );
  }
  if ('toJSON' in value && typeof value.toJSON === 'function' && !ArrayBuffer.isView(value)) {
    return print(value.toJSON(), depth + 1);
  }
  let text = '';
  if (Symbol.iterator in value) {
    for (const item of value as Iterable<unknown>) {
      text += (text ? ', ' : '') + print(item, depth + 1);
    }
    return `[${text}]`;
  }
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined) continue;
    text += `${text ? ', ' : ''}${quote(key)}: ${print(member, depth + 1)}`;
  }
  return `{${text}}`;
}

/** Uses an exponent beyond 2^53, where plain digits would read back as an exact integer. */
function printWhole(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : value.toExponential();
}

function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  // QEMU's parser refuses half a surrogate pair, which text that was cut short may end in.
  const valid = text.replace(/[\p{Surrogate}\p{Noncharacter_Code_Point}]/gu, '\ufffd');
  return toAscii(JSON.stringify(valid));
}

/** Escapes all beyond ASCII. It fills a buffer, since `replace` takes seconds on 16 MiB. */
function toAscii(text: string): string {
  const bytes = Buffer.allocUnsafe(6 * text.length);
  let end = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit < DELETE) {
      bytes[end++] = unit;
      continue;
    }
    bytes[end++] = BACKSLASH;
    bytes[end++] = LETTER_U;
    for (let shift = 12; shift >= 0; shift -= 4) bytes[end++] = HEX_DIGITS[(unit >> shift) & 15]!;
  }
  return bytes.toString('latin1', 0, end);
}
