import { show } from '../type/arguments';
import { QomError } from '../type/error';
import { peekRecord } from '../type/instance';
import { pathOf } from '../object/tree';
import { MAX_JSON_DEPTH } from './json-parser';
import { WholeFloat } from './json-value';

/** Room for a reply's envelope around the deepest value that a client can send. */
const MAX_PRINTED_DEPTH = MAX_JSON_DEPTH + 8;
const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

/**
 * Writes JSON as QMP does: in ASCII, with exact bigints, and with a QOM object as its path. Members
 * that are `undefined` are left out. With `indent`, each item has a line of its own.
 */
export function printJson(value: unknown, indent = 0): string {
  return print(value, indent, 0);
}

function print(value: unknown, indent: number, depth: number): string {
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
      return value === null ? 'null' : printObject(value, indent, depth);
    default:
      throw new QomError('invalid-json', `JSON cannot hold ${show(value)}. Give plain data.`);
  }
}

function printObject(value: object, indent: number, depth: number): string {
  if (value instanceof WholeFloat) return printWhole(value.value);
  if (peekRecord(value)) return quote(pathOf(value) ?? '');
  if (depth >= MAX_PRINTED_DEPTH) {
    throw new QomError(
      'invalid-json',
      `A value holds itself, or nests over ${MAX_JSON_DEPTH} levels. Give plain data.`,
    );
  }
  if ('toJSON' in value && typeof value.toJSON === 'function' && !ArrayBuffer.isView(value)) {
    return print(value.toJSON(), indent, depth + 1);
  }
  const first = indent ? `\n${' '.repeat(indent * (depth + 1))}` : '';
  const between = indent ? `,${first}` : ', ';
  const last = indent ? `\n${' '.repeat(indent * depth)}` : '';
  let text = '';
  if (Symbol.iterator in value) {
    for (const item of value as Iterable<unknown>) {
      text += (text ? between : first) + print(item, indent, depth + 1);
    }
    return `[${text}${last}]`;
  }
  for (const [key, member] of Object.entries(value)) {
    if (member === undefined) continue;
    text += `${text ? between : first}${quote(key)}: ${print(member, indent, depth + 1)}`;
  }
  return `{${text}${last}}`;
}

/** Beyond 2^53, plain digits would read back as an exact integer that nobody sent. */
function printWhole(value: number): string {
  return Number.isSafeInteger(value) ? String(value) : value.toExponential();
}

function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  // Clients built on QEMU's parser refuse half a surrogate pair, as a shortened quotation may have.
  const valid = text.replace(/[\p{Surrogate}\p{Noncharacter_Code_Point}]/gu, '\ufffd');
  return JSON.stringify(valid).replace(
    /[^ -~]/g,
    (char) => `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}
