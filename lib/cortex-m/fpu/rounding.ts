// How the bits of a register become a number, and how an exact result becomes bits again.
//
// A JavaScript number is a double. It holds any single, and any product of two singles, exactly, and
// its range is so wide that no operation on singles overflows or underflows in it. So an operation is
// done on doubles, and `round` then does what the FPU does: it rounds once, in FPSCR's mode, and sets
// the cumulative flags. NaNs never become numbers, since JavaScript may change their payloads.

import type { Core } from '../state/core';
import { Word } from '../state/words';
import {
  FLUSH_TO_ZERO,
  INEXACT,
  INPUT_DENORMAL,
  OVERFLOW,
  ROUNDING_MODE,
  TO_NEAREST,
  TOWARDS_MINUS_INFINITY,
  TOWARDS_PLUS_INFINITY,
  UNDERFLOW,
} from './fpscr';

export const SIGN = 1 << 31;
export const MAGNITUDE = 0x7fffffff;
export const INFINITY = 0x7f800000;
export const SMALLEST_NORMAL = 0x00800000;

/** A binary floating-point format. */
export interface Format {
  readonly fractionBits: number;
  /** The exponent of the smallest normal number. */
  readonly minExponent: number;
  readonly sign: number;
  /** The bits of infinity, which are one more than those of the largest number. */
  readonly infinity: number;
}

export const SINGLE: Format = {
  fractionBits: 23,
  minExponent: -126,
  sign: SIGN,
  infinity: INFINITY,
};

const scratch = new DataView(new ArrayBuffer(8));

/** Two to the power of `exponent`. JavaScript does not promise that `**` is exact. */
export function powerOfTwo(exponent: number): number {
  scratch.setInt32(0, (exponent + 1023) << 20);
  scratch.setInt32(4, 0);
  return scratch.getFloat64(0);
}

function exponentOf(magnitude: number): number {
  scratch.setFloat64(0, magnitude);
  return (scratch.getInt32(0) >> 20) - 1023;
}

/** Sets cumulative flags in FPSCR. */
export function raise(core: Core, flags: number): void {
  core.words[Word.Fpscr]! |= flags;
}

export function roundingMode(core: Core): number {
  return core.words[Word.Fpscr]! & ROUNDING_MODE;
}

/** Whether `value` has its sign bit set, as -0 does. */
export function isNegative(value: number): boolean {
  return value < 0 || 1 / value < 0;
}

/** The value of a single-precision operand. In flush-to-zero mode, a denormal counts as zero. */
export function unpack(core: Core, bits: number): number {
  if (
    (bits & INFINITY) === 0 &&
    (bits & MAGNITUDE) !== 0 &&
    core.words[Word.Fpscr]! & FLUSH_TO_ZERO
  ) {
    raise(core, INPUT_DENORMAL);
    bits &= SIGN;
  }
  scratch.setInt32(0, bits);
  return scratch.getFloat32(0);
}

/**
 * Adds two doubles, with a result that rounds to a single just as the exact sum would. If the sum is
 * not exact, this is its neighbour whose last bit is 1, which is neither a single nor halfway
 * between two, and so cannot be taken for an exact result or for a tie.
 */
export function stickySum(a: number, b: number): number {
  const sum = a + b;
  if (!Number.isFinite(sum)) return sum;
  // This is Knuth's two-sum: `error` is exactly what the addition lost.
  const partOfB = sum - a;
  const error = a - (sum - partOfB) + (b - partOfB);
  if (error === 0) return sum;
  scratch.setFloat64(0, sum);
  if (scratch.getInt32(4) & 1) return sum;
  // The next double towards zero may be only half as far, if the sum is a power of two. A full
  // step then passes it, but still stays far from every single and every tie.
  const step = powerOfTwo(exponentOf(Math.abs(sum)) - 52);
  return error > 0 ? sum + step : sum - step;
}

/** Whether a directed rounding mode leads away from zero, for a number with this sign. */
function leadsAwayFromZero(mode: number, negative: boolean): boolean {
  return mode === (negative ? TOWARDS_MINUS_INFINITY : TOWARDS_PLUS_INFINITY);
}

/** Rounds the magnitude of a number to an integer. */
export function roundMagnitude(magnitude: number, negative: boolean, mode: number): number {
  const whole = Math.floor(magnitude);
  const rest = magnitude - whole;
  const up =
    mode === TO_NEAREST
      ? rest > 0.5 || (rest === 0.5 && (whole & 1) !== 0)
      : rest > 0 && leadsAwayFromZero(mode, negative);
  return up ? whole + 1 : whole;
}

/** Rounds a number to the bits of `format`, and sets the flags for what was lost. */
export function roundTo(
  core: Core,
  value: number,
  format: Format,
  mode = roundingMode(core),
): number {
  const { fractionBits, minExponent, infinity } = format;
  const negative = isNegative(value);
  const sign = negative ? format.sign : 0;
  const magnitude = Math.abs(value);
  if (magnitude === 0) return sign;
  if (magnitude === Infinity) return sign | infinity;

  // Arm decides before rounding whether a result is tiny. Halves are never flushed to zero.
  const trueExponent = exponentOf(magnitude);
  const tiny = trueExponent < minExponent;
  if (tiny && format === SINGLE && core.words[Word.Fpscr]! & FLUSH_TO_ZERO) {
    raise(core, UNDERFLOW);
    return sign;
  }

  const exponent = tiny ? minExponent : trueExponent;
  const exact = magnitude * powerOfTwo(fractionBits - exponent);
  const significand = roundMagnitude(exact, negative, mode);
  // The significand's leading 1 adds one to the exponent field, as does a carry out of the rounding.
  const bits = (exponent - minExponent) * (1 << fractionBits) + significand;
  if (bits >= infinity) {
    raise(core, OVERFLOW | INEXACT);
    const isInfinite = mode === TO_NEAREST || leadsAwayFromZero(mode, negative);
    return sign | (isInfinite ? infinity : infinity - 1);
  }
  if (significand !== exact) raise(core, tiny ? UNDERFLOW | INEXACT : INEXACT);
  return sign | bits;
}

/** Rounds a number to single precision. */
export function round(core: Core, value: number): number {
  return roundTo(core, value, SINGLE);
}
