import { sourceOf, type Element } from './element';
import type { Findings } from './diagnostics';

/** Longer than the widest register in binary, and short enough to convert at once. */
const MAX_DIGITS = 5000;

/** Any of SVD's forms. An `x` among binary digits, which means either value, counts as 0. */
export function parseNumber(text: string): bigint | undefined {
  if (text.length > MAX_DIGITS) return undefined;
  if (/^(?:0x[\da-f]+|\d+)$/i.test(text)) return BigInt(text);
  const match = /^\+?(?:(0x[\da-f]+|\d+)|(?:#|0b)([01x]+))([kmgt]?)u?l{0,2}$/.exec(
    text.toLowerCase().replace(/(?<=\w)_|(?<=^0x(?:[\da-f]{4} ?)*) /g, ''),
  );
  if (!match) return undefined;
  const [, plain, binary, scale] = match;
  const value = BigInt(plain ?? `0b${binary!.replaceAll('x', '0')}`);
  return scale ? value << BigInt(10 * ('kmgt'.indexOf(scale) + 1)) : value;
}

/** A setting of the element or of one that it derives from. */
export function bigintOf(
  element: Element,
  setting: string,
  findings: Findings,
): bigint | undefined {
  const source = sourceOf(element, setting);
  if (!source) return undefined;
  const text = source.settings.get(setting)!;
  const value =
    parseNumber(text) ?? (/^(true|false)$/i.test(text) ? BigInt(/^t/i.test(text)) : undefined);
  if (value !== undefined) return value;
  const hex = parseNumber(`0x${text.replace(/^(0x)+|h$/gi, '')}`);
  const outcome = hex === undefined ? 'It is ignored' : 'It is read as hexadecimal';
  const predicate = `has the ${setting} '${text.slice(0, 40)}', which is no SVD number. ${outcome}.`;
  findings.warn(source, 'svd-number', predicate);
  return hex;
}

/** Inexact above 2 ** 53, which every caller's range excludes. */
export function numberOf(
  element: Element,
  setting: string,
  findings: Findings,
): number | undefined {
  const value = bigintOf(element, setting, findings);
  return value === undefined ? undefined : Number(value);
}
