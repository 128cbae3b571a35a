// The exact single-precision operations, for any operands and in every mode. Each takes the bits of
// its operands, sets FPSCR's cumulative flags, and returns the bits of its result.

import type { Core } from '../state/core';
import {
  DIVISION_BY_ZERO,
  EQUAL,
  GREATER,
  INVALID_OPERATION,
  LESS,
  TOWARDS_MINUS_INFINITY,
  UNORDERED,
} from './fpscr';
import { invalid, isNan, isSignallingNan, nanResult } from './nans';
import { raise, round, roundingMode, stickySum, unpack } from './rounding';

function sum(core: Core, x: number, y: number): number {
  // The sum of two numbers that cancel is +0, except in this one mode, where it is -0.
  return roundingMode(core) === TOWARDS_MINUS_INFINITY ? -stickySum(-x, -y) : stickySum(x, y);
}

function finish(core: Core, value: number, a: number, b: number): number {
  return Number.isNaN(value) ? nanResult(core, a, b) : round(core, value);
}

export function add(core: Core, a: number, b: number): number {
  return finish(core, sum(core, unpack(core, a), unpack(core, b)), a, b);
}

export function subtract(core: Core, a: number, b: number): number {
  return finish(core, sum(core, unpack(core, a), -unpack(core, b)), a, b);
}

export function multiply(core: Core, a: number, b: number): number {
  return finish(core, unpack(core, a) * unpack(core, b), a, b);
}

// A quotient or a square root of singles that is not itself a single or a tie differs from one by
// more than a double's last bit. So the double rounds as the exact result would.

export function divide(core: Core, a: number, b: number): number {
  const dividend = unpack(core, a);
  const divisor = unpack(core, b);
  if (divisor === 0 && dividend !== 0 && Number.isFinite(dividend)) raise(core, DIVISION_BY_ZERO);
  return finish(core, dividend / divisor, a, b);
}

export function squareRoot(core: Core, a: number): number {
  return finish(core, Math.sqrt(unpack(core, a)), a, a);
}

/** Computes `addend + a * b`, rounded once. */
export function fusedMultiplyAdd(core: Core, addend: number, a: number, b: number): number {
  const product = unpack(core, a) * unpack(core, b);
  const value = sum(core, unpack(core, addend), product);
  if (!Number.isNaN(value)) return round(core, value);
  // Zero times infinity is invalid even beside a quiet NaN, which would otherwise be passed on.
  const isProductInvalid = Number.isNaN(product) && !isNan(a) && !isNan(b);
  if (isProductInvalid && !isSignallingNan(addend)) return invalid(core);
  return nanResult(core, addend, a, b);
}

/** Returns FPSCR's flags N, Z, C and V. If `refusesNan` is set, even a quiet NaN is invalid. */
export function compare(core: Core, a: number, b: number, refusesNan: number): number {
  const x = unpack(core, a);
  const y = unpack(core, b);
  if (x < y) return LESS;
  if (x > y) return GREATER;
  if (x === y) return EQUAL;
  if (refusesNan || isSignallingNan(a) || isSignallingNan(b)) raise(core, INVALID_OPERATION);
  return UNORDERED;
}
