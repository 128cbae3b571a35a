import { show } from './arguments';

const SIZE_SUFFIXES = 'bkmgtpe';
/** A decimal size needs a digit on one side of its point. In hexadecimal, b and e are digits. */
const SIZE = /^\s*\+?(?:(0x[\da-f]+)|(?=\.?\d)(\d*)(?:\.(\d*))?)([a-z]?)$/i;

/** Reads an integer as C does: decimal, `0x` hexadecimal, or octal after a leading zero. */
export function parseInteger(text: string): bigint {
  const match = /^\s*([-+]?)(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/.exec(text);
  if (!match) throw new TypeError(`expected an integer such as 72 or 0x48, not ${show(text)}`);
  const magnitude = BigInt(match[2]!.replace(/^0(?=\d)/, '0o'));
  return match[1] === '-' ? -magnitude : magnitude;
}

/** Reads a byte count: decimal or hexadecimal, with an optional suffix in powers of 1024. */
export function parseSize(text: string): bigint {
  const [, hex, decimal, fraction = '', suffix = ''] = SIZE.exec(text) ?? [];
  const whole = hex ?? decimal;
  const power = SIZE_SUFFIXES.indexOf(suffix.toLowerCase());
  const splitsAByte = power === 0 && /[1-9]/.test(fraction);
  if (whole === undefined || power < 0 || splitsAByte) {
    throw new TypeError(`expected a size such as 4096, 0x1000, 64K or 1.5G, not ${show(text)}`);
  }
  const scale = 10n ** BigInt(fraction.length);
  return ((BigInt(whole + fraction) << BigInt(10 * power)) + scale / 2n) / scale;
}

export function parseDecimal(text: string): number {
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  throw new TypeError(`expected a number such as 2.5, not ${show(text)}`);
}
