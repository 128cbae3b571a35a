import { isUtf8 } from 'node:buffer';
import { show } from '../../base/arguments';
import type { Scalar } from './lexer';
import { JsonFault, WholeFloat, type Json } from './value';

const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const ALWAYS_EXACT_DIGITS = 15;
const LONGEST_INTEGER = 20;

/** Decodes the text of a string, number or word from the lexer, or says why it is invalid. */
export function scalarValue(type: Scalar, text: string): Json | JsonFault {
  switch (type) {
    case 'string':
      return text;
    case 'encoded':
      return decodeString(text);
    case 'integer':
      return decodeInteger(text);
    case 'float':
      return decodeFloat(text);
    case 'word':
      if (WORDS.has(text)) return WORDS.get(text)!;
      return new JsonFault(`${show(text)} is not true, false or null. Put a string in quotes`);
  }
}

function decodeInteger(text: string): Json {
  // Adding zero turns -0 into 0.
  if (text.length <= ALWAYS_EXACT_DIGITS) return Number(text) + 0;
  if (text.length > LONGEST_INTEGER) return decodeFloat(text);
  const wide = BigInt(text);
  if (wide < -(2n ** 63n) || wide >= 2n ** 64n) return decodeFloat(text);
  return Number.isSafeInteger(Number(wide)) ? Number(wide) : wide;
}

function decodeFloat(text: string): Json {
  const value = Number(text);
  return Number.isInteger(value) ? new WholeFloat(value) : value;
}

function decodeString(raw: string): string | JsonFault {
  // QMP also accepts NUL as the bytes C0 80, which strict UTF-8 forbids.
  const bytes = Buffer.from(raw.replaceAll('\xc0\x80', '\0'), 'latin1');
  if (!isUtf8(bytes)) return new JsonFault('a string is not valid UTF-8');
  let unknown: string | undefined;
  const text = bytes.toString().replace(/\\(u[\da-fA-F]{4}|[^])/g, (escape, code: string) => {
    if (code.length > 1) return String.fromCharCode(parseInt(code.slice(1), 16));
    if (!`"'\\/bfnrt`.includes(code)) unknown ??= escape;
    return ESCAPES[code] ?? code;
  });
  if (unknown) return new JsonFault(`a string has the invalid escape ${unknown}`);
  const [invalid] = /[\p{Surrogate}\p{Noncharacter_Code_Point}]/u.exec(text) ?? [];
  if (invalid === undefined) return text;
  const code = invalid.codePointAt(0)!.toString(16).toUpperCase();
  return new JsonFault(`a string has U+${code}, which is not a character`);
}
