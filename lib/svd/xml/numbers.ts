import { sourceOf, type Element } from './element';
import type { Report } from './report';

/** Longer than the widest register in binary, and short enough to convert at once. */
const MAX_DIGITS = 5000;

/** Parses `12`, `0x1F`, `0b101`, `#1x1` or `4k`. A binary `x` ("either value") counts as 0. */
export function parseNumber(text: string): bigint | undefined {
  if (text.length > MAX_DIGITS) return undefined;
  const match = /^\+?(?:(0x[\da-f]+|\d+)|(?:#|0b)([01x]+))([kmgt]?)u?l{0,2}$/.exec(
    // This drops the separators in `1_000` and `0x4000 0000`.
    text.toLowerCase().replace(/(?<=\w)_|(?<=^0x(?:[\da-f]{4} ?)*) /g, ''),
  );
  if (!match) return undefined;
  const [, plain, binary, scale] = match;
  const value = BigInt(plain ?? `0b${binary!.replaceAll('x', '0')}`);
  return scale ? value << BigInt(10 * ('kmgt'.indexOf(scale) + 1)) : value;
}

/** Reads a numeric setting. A malformed one gets a warning, and is tried as hexadecimal. */
export function bigintOf(element: Element, setting: string, report: Report): bigint | undefined {
  const source = sourceOf(element, setting);
  if (!source) return undefined;
  const text = source.settings.get(setting)!;
  const value =
    parseNumber(text) ?? (/^(true|false)$/i.test(text) ? BigInt(/^t/i.test(text)) : undefined);
  if (value !== undefined) return value;
  const hex = parseNumber(`0x${text.replace(/^(0x)+|h$/gi, '')}`);
  const outcome = hex === undefined ? 'It is ignored' : 'It is read as hexadecimal';
  const complaint = `has the ${setting} '${text.slice(0, 40)}', which is no SVD number. ${outcome}.`;
  report.warn(source, 'svd-number', complaint);
  return hex;
}

/** Like `bigintOf`, for settings whose valid values are all below 2 ** 53. */
export function numberOf(element: Element, setting: string, report: Report): number | undefined {
  const value = bigintOf(element, setting, report);
  return value === undefined ? undefined : Number(value);
}
