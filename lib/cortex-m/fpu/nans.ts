// Which NaN an operation gives, when one of its operands is a NaN or when it has no meaning.

import type { Core } from '../state/core';
import { Word } from '../state/words';
import { DEFAULT_NAN_MODE, INVALID_OPERATION } from './fpscr';
import { INFINITY, MAGNITUDE, raise } from './rounding';

const QUIET = 0x00400000;
const DEFAULT_NAN = INFINITY | QUIET;

export function isNan(bits: number): boolean {
  return (bits & MAGNITUDE) > INFINITY;
}

export function isSignallingNan(bits: number): boolean {
  return isNan(bits) && (bits & QUIET) === 0;
}

/** The result of an operation that has no meaning, such as 0 / 0. */
export function invalid(core: Core): number {
  raise(core, INVALID_OPERATION);
  return DEFAULT_NAN;
}

/**
 * The result of an operation that gave NaN, from its operands. The first signalling NaN is passed on,
 * made quiet, or else the first quiet one. If no operand is a NaN, the operation was invalid.
 */
export function nanResult(core: Core, ...operands: number[]): number {
  const nan = operands.find(isSignallingNan) ?? operands.find(isNan);
  if (nan === undefined) return invalid(core);
  if (isSignallingNan(nan)) raise(core, INVALID_OPERATION);
  return core.words[Word.Fpscr]! & DEFAULT_NAN_MODE ? DEFAULT_NAN : nan | QUIET;
}
