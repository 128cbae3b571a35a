// The FPU's operations as IR. Each uses the host's own arithmetic where that is sure to give the
// same result and to change no flag, and otherwise calls the exact function.
//
// The host rounds to nearest and reports no flags. But nearly every program keeps that mode, and has
// the cumulative flag Inexact set from its first few operations on. Every other flag comes with a
// result that is tiny, infinite or NaN, or, in flush-to-zero mode, with a denormal operand. So one
// short test covers the usual case. A longer one adds flush-to-zero mode and exact results, such as
// zero. Only NaNs, the ends of the range and the other rounding modes need a call.

import type { Builder } from '../ir/builder';
import type { Operation } from '../ir/operations';
import type { Helper } from '../ir/statements';
import type { Double, Input, Value } from '../ir/value';
import { Word } from '../state/words';
import * as exact from './arithmetic';
import * as convert from './conversions';
import { EQUAL, FLUSH_TO_ZERO, GREATER, INEXACT, LESS, ROUNDING_MODE } from './fpscr';
import { INFINITY, MAGNITUDE, powerOfTwo, SMALLEST_NORMAL } from './rounding';

/** The host's result, and when it is right. The functions run only where `isRight` is not enough. */
interface Attempt {
  readonly result: Value;
  /** A quick test that the result raises no flag but Inexact. */
  readonly isRight: Value;
  /** A longer test of the same. */
  readonly isAlsoRight?: () => Value;
  /** A test that the result raises no flag at all. */
  readonly isExact: () => Value;
  /** The operands and results that flush-to-zero mode would change, if they were denormal. */
  readonly singles: Value[];
  /** Which of the fields `ROUNDING_MODE` and `INEXACT` bear on the operation. */
  readonly fields: number;
}

const ROUNDED = ROUNDING_MODE | INEXACT;

const widen = (bits: Value): Double => bits.toDouble('F32');

/** Whether these fields of FPSCR are as usual: Inexact is set, and the others are zero. */
const isUsual = (b: Builder, fields: number): Value =>
  b
    .get(Word.Fpscr)
    .and(fields)
    .eq(fields & INEXACT);

function isNotDenormal(bits: Value): Value {
  const magnitude = bits.and(MAGNITUDE);
  return magnitude.sub(1).geUnsigned(SMALLEST_NORMAL - 1);
}

/** Whether a result is finite and above the smallest normal number, which a tiny one may round to. */
function isOrdinary(bits: Value): Value {
  const magnitude = bits.and(MAGNITUDE);
  return magnitude.sub(SMALLEST_NORMAL + 1).ltUnsigned(INFINITY - SMALLEST_NORMAL - 1);
}

/** Whether `sum` is truly `x + y`. Taking the larger of the two from it never rounds. */
const isSumOf = (sum: Double, x: Double, y: Double): Value =>
  sum.sub(x).eq(y).and(sum.sub(y).eq(x));

function attempt(b: Builder, host: Attempt, helper: Helper, ...inputs: Input[]): Value {
  const { result, isRight, isAlsoRight, isExact, singles, fields } = host;
  const keep = (): Value => result;
  const callHelper = (): Value => b.compute(helper, ...inputs);
  return b.choose(isUsual(b, fields | FLUSH_TO_ZERO).and(isRight), keep, () => {
    const isRounded = isUsual(b, fields).and(isRight.or(isAlsoRight?.() ?? 0));
    const isGood = isRounded.or(isUsual(b, fields & ROUNDING_MODE).and(isExact()));
    const tests = singles.map(isNotDenormal);
    return b.choose(
      tests.reduce((all, test) => all.and(test), isGood),
      keep,
      callHelper,
    );
  });
}

type Binary = (b: Builder, x: Value, y: Value) => Value;
type Check = (result: Double, x: Double, y: Double) => Value;

function binary(operation: Operation, helper: Helper, check: Check): Binary {
  return (b, x, y) => {
    const result = x.apply(operation, y);
    const isRight = isOrdinary(result);
    const isExact = (): Value => check(widen(result), widen(x), widen(y));
    const host = { result, isRight, isExact, singles: [x, y, result], fields: ROUNDED };
    return attempt(b, host, helper, x, y);
  };
}

export const add = binary('f32Add', exact.add, isSumOf);
export const subtract = binary('f32Sub', exact.subtract, (rest, x, y) =>
  isSumOf(rest, x, y.mul(-1)),
);
export const multiply = binary('f32Mul', exact.multiply, (product, x, y) => x.mul(y).eq(product));
export const divide = binary('f32Div', exact.divide, (quotient, x, y) => quotient.mul(y).eq(x));

export function squareRoot(b: Builder, x: Value): Value {
  const result = x.apply('f32Sqrt');
  const isExact = (): Value => widen(result).mul(widen(result)).eq(widen(x));
  const host = { result, isRight: isOrdinary(result), isExact, singles: [x], fields: ROUNDED };
  return attempt(b, host, exact.squareRoot, x);
}

/**
 * The product is exact as a double, but the sum is rounded to a double and then to a single. That
 * can go wrong only if the first rounding lands halfway between two singles.
 */
export function fusedMultiplyAdd(b: Builder, addend: Value, x: Value, y: Value): Value {
  const start = widen(addend);
  const product = widen(x).mul(widen(y));
  const sum = start.add(product);
  const result = sum.toWord('F32');
  const nudged = (by: number): Value => sum.mul(1 + by).toWord('F32');
  const host: Attempt = {
    result,
    isRight: isOrdinary(result).and(nudged(Number.EPSILON).eq(nudged(-Number.EPSILON))),
    isAlsoRight: () => isOrdinary(result).and(isSumOf(sum, start, product)),
    isExact: () => isSumOf(widen(result), start, product).and(widen(result).eq(sum)),
    singles: [addend, x, y, result],
    fields: ROUNDED,
  };
  return attempt(b, host, exact.fusedMultiplyAdd, addend, x, y);
}

/** Gives FPSCR's flags N, Z, C and V. */
export function compare(b: Builder, x: Value, y: Value, refusesNan: number): Value {
  const [left, right] = [widen(x), widen(y)];
  const [less, equal] = [left.lt(right), left.eq(right)];
  const result = less.select(LESS, equal.select(EQUAL, GREATER));
  const isRight = less.or(equal).or(right.lt(left));
  const host = { result, isRight, isExact: () => isRight, singles: [x, y], fields: 0 };
  return attempt(b, host, exact.compare, x, y, refusesNan);
}

/** Converts towards zero. An integer is a fixed-point number with no fraction bits. */
export function toFixed(
  b: Builder,
  x: Value,
  signed: number,
  size: number,
  fractionBits: number,
): Value {
  const kind = signed ? 'Signed' : 'Unsigned';
  const scaled = widen(x).mul(powerOfTwo(fractionBits));
  const result = scaled.toWord(kind);
  const isRight = signed
    ? scaled.abs().lt(powerOfTwo(size - 1))
    : scaled.lt(powerOfTwo(size)).and(x.ge(0));
  const isExact = (): Value => isRight.and(result.toDouble(kind).eq(scaled));
  const host = { result, isRight, isExact, singles: [x], fields: INEXACT };
  return attempt(b, host, convert.toFixed, x, signed, size, fractionBits);
}

/** Converts a word to a single, with `convert.fromInteger` or `convert.fromFixed` as the exact way. */
export function fromWord(
  b: Builder,
  helper: Helper,
  word: Value,
  signed: number,
  fractionBits: number,
): Value {
  const value = word.toDouble(signed ? 'Signed' : 'Unsigned').mul(powerOfTwo(-fractionBits));
  const result = value.toWord('F32');
  return b.choose(
    isUsual(b, ROUNDED).or(widen(result).eq(value)),
    () => result,
    () => b.compute(helper, word, signed, fractionBits),
  );
}
