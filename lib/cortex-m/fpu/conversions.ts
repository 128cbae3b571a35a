// The exact conversions between single precision and integers, fixed point and half precision.

import type { Core } from '../state/core';
import { Word } from '../state/words';
import { ALTERNATIVE_HALF, INEXACT, INVALID_OPERATION, TO_NEAREST, TOWARDS_ZERO } from './fpscr';
import { isNan, nanResult } from './nans';
import {
  type Format,
  INFINITY,
  powerOfTwo,
  raise,
  round,
  roundingMode,
  roundMagnitude,
  roundTo,
  SINGLE,
  unpack,
} from './rounding';

const HALF: Format = { fractionBits: 10, minExponent: -14, sign: 0x8000, infinity: 0x7c00 };
/** The alternative format uses the highest exponent for numbers, so its range ends one later. */
const WIDE_HALF: Format = { ...HALF, infinity: 0x8000 };
const HALF_FRACTION = 0x3ff;

function saturate(core: Core, exact: number, size: number, signed: number, mode: number): number {
  const rounded = Math.sign(exact) * roundMagnitude(Math.abs(exact), exact < 0, mode);
  const limit = powerOfTwo(signed ? size - 1 : size);
  const result = Math.min(Math.max(rounded, signed ? -limit : 0), limit - 1);
  // A NaN equals nothing, so it is invalid too, and it becomes 0.
  if (result !== rounded) raise(core, INVALID_OPERATION);
  else if (result !== exact) raise(core, INEXACT);
  return result | 0;
}

/** Converts a single to an integer, in FPSCR's rounding mode. */
export function toInteger(core: Core, bits: number, signed: number): number {
  return saturate(core, unpack(core, bits), 32, signed, roundingMode(core));
}

/** Converts a single to a fixed-point number of `size` bits, always towards zero. */
export function toFixed(
  core: Core,
  bits: number,
  signed: number,
  size: number,
  fractionBits: number,
): number {
  return saturate(core, unpack(core, bits) * powerOfTwo(fractionBits), size, signed, TOWARDS_ZERO);
}

/** Converts an integer to a single, in FPSCR's rounding mode. */
export function fromInteger(core: Core, word: number, signed: number): number {
  return round(core, signed ? word : word >>> 0);
}

/** Converts a fixed-point word to a single, always to the nearest. */
export function fromFixed(core: Core, word: number, signed: number, fractionBits: number): number {
  const exact = (signed ? word : word >>> 0) * powerOfTwo(-fractionBits);
  return roundTo(core, exact, SINGLE, TO_NEAREST);
}

/** Converts a single to the 16 bits of a half. */
export function toHalf(core: Core, bits: number): number {
  const value = unpack(core, bits);
  if (core.words[Word.Fpscr]! & ALTERNATIVE_HALF)
    return toWideHalf(core, value, bits < 0 ? HALF.sign : 0);
  if (!isNan(bits)) return roundTo(core, value, HALF);
  const nan = nanResult(core, bits);
  return (nan < 0 ? HALF.sign : 0) | HALF.infinity | ((nan >> 13) & HALF_FRACTION);
}

/** Whatever the alternative format cannot hold is an invalid operation, and not an overflow. */
function toWideHalf(core: Core, value: number, sign: number): number {
  // The largest number is 2047 steps of 64.
  const steps = roundMagnitude(Math.abs(value) / 64, sign !== 0, roundingMode(core));
  if (steps <= 2047) return roundTo(core, value, WIDE_HALF);
  raise(core, INVALID_OPERATION);
  return Number.isNaN(value) ? sign : sign | (WIDE_HALF.infinity - 1);
}

/** Converts the half in the low 16 bits of a word to a single. */
export function fromHalf(core: Core, half: number): number {
  const sign = (half & HALF.sign) << 16;
  const exponent = (half >> 10) & 31;
  const fraction = half & HALF_FRACTION;
  if (exponent === 31 && !(core.words[Word.Fpscr]! & ALTERNATIVE_HALF)) {
    const bits = sign | INFINITY | (fraction << 13);
    return fraction === 0 ? bits : nanResult(core, bits);
  }
  const significand = exponent === 0 ? 2 * fraction : 0x400 | fraction;
  return sign | round(core, significand * powerOfTwo(exponent - 25));
}
