// The FPU's operations as IR. Each uses the host's own arithmetic where that is sure to give the
// same result and to change no flag, and otherwise calls the exact function.
//
// The host rounds to nearest and reports no flags. But nearly every program keeps that mode, and has
// the cumulative flag Inexact set from its first few operations on. Every other flag comes with a
// result that is tiny, infinite or NaN, or, in flush-to-zero mode, with a denormal operand.

import type { Builder } from '../ir/builder';
import type { Operation } from '../ir/operations';
import type { Helper } from '../ir/statements';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';
import * as exact from './arithmetic';
import * as convert from './conversions';
import { EQUAL, FLUSH_TO_ZERO, GREATER, INEXACT, LESS, ROUNDING_MODE } from './fpscr';
import { INFINITY, MAGNITUDE, powerOfTwo, SMALLEST_NORMAL } from './rounding';

/** The host's result, and when it is right. */
interface Attempt {
  readonly result: Value;
  /** Whether the result is right, in the usual case. */
  readonly isRight: Value;
  /** A longer test, for other cases that are not rare. It runs only if the first fails. */
  readonly isAlsoRight?: () => Input;
  /** The operands, which flush-to-zero mode would change if they were denormal. */
  readonly singles: Value[];
  /** Which of the fields `ROUNDING_MODE` and `INEXACT` must have their usual values. */
  readonly needs: number;
}

const ROUNDED = ROUNDING_MODE | INEXACT;

const isZero = (bits: Value): Value => bits.and(MAGNITUDE).eq(0);
const isNotDenormal = (bits: Value): Value =>
  bits
    .and(MAGNITUDE)
    .sub(1)
    .geUnsigned(SMALLEST_NORMAL - 1);

/** Whether a result is finite and above the smallest normal number, which a tiny one may round to. */
const isOrdinary = (bits: Value): Value =>
  bits
    .and(MAGNITUDE)
    .sub(SMALLEST_NORMAL + 1)
    .ltUnsigned(INFINITY - SMALLEST_NORMAL - 1);

function attempt(b: Builder, host: Attempt, helper: Helper, ...inputs: Input[]): Value {
  const { result, isRight, isAlsoRight, singles, needs } = host;
  const fpscr = b.get(Word.Fpscr);
  const isUsual = (fields: number): Value => fpscr.and(fields).eq(fields & INEXACT);
  const secondTest = (): Value =>
    singles.reduce(
      (all, single) => all.and(isNotDenormal(single)),
      isUsual(needs).and(isRight.or(isAlsoRight?.() ?? 0)),
    );
  return b.choose(
    isUsual(needs | FLUSH_TO_ZERO).and(isRight),
    () => result,
    () =>
      b.choose(
        secondTest(),
        () => result,
        () => b.compute(helper, ...inputs),
      ),
  );
}

export type Binary = (b: Builder, x: Value, y: Value) => Value;

/** `isZeroExact` says whether a result of zero is truly zero, and not one that has underflowed. */
function binary(
  operation: Operation,
  helper: Helper,
  isZeroExact: (x: Value, y: Value) => Input,
): Binary {
  return (b, x, y) => {
    const result = x.apply(operation, y);
    const isAlsoRight = (): Value => isZero(result).and(isZeroExact(x, y));
    const host = {
      result,
      isRight: isOrdinary(result),
      isAlsoRight,
      singles: [x, y],
      needs: ROUNDED,
    };
    return attempt(b, host, helper, x, y);
  };
}

export const add = binary('f32Add', exact.add, () => 1);
export const subtract = binary('f32Sub', exact.subtract, () => 1);
export const multiply = binary('f32Mul', exact.multiply, (x, y) => isZero(x).or(isZero(y)));
export const divide = binary('f32Div', exact.divide, isZero);

export function squareRoot(b: Builder, x: Value): Value {
  const result = x.apply('f32Sqrt');
  const isRight = result.and(MAGNITUDE).ltUnsigned(INFINITY);
  return attempt(b, { result, isRight, singles: [x], needs: ROUNDED }, exact.squareRoot, x);
}

/**
 * The product is exact as a double, but the sum is rounded to a double and then to a single. That
 * can go wrong only if the first rounding lands halfway between two singles.
 */
export function fusedMultiplyAdd(b: Builder, addend: Value, x: Value, y: Value): Value {
  const start = addend.toDouble('F32');
  const product = x.toDouble('F32').mul(y.toDouble('F32'));
  const sum = start.add(product);
  const result = sum.toWord('F32');
  const nudged = (by: number): Value => sum.mul(1 + by).toWord('F32');
  const isRight = isOrdinary(result).and(nudged(Number.EPSILON).eq(nudged(-Number.EPSILON)));
  const isAlsoRight = (): Value => {
    const isSumExact = sum.sub(start).eq(product).and(sum.sub(product).eq(start));
    return isSumExact.and(isOrdinary(result).or(sum.eq(0)));
  };
  const host = { result, isRight, isAlsoRight, singles: [addend, x, y], needs: ROUNDED };
  return attempt(b, host, exact.fusedMultiplyAdd, addend, x, y);
}

/** Gives FPSCR's flags N, Z, C and V. */
export function compare(b: Builder, x: Value, y: Value, refusesNan: number): Value {
  const [left, right] = [x.toDouble('F32'), y.toDouble('F32')];
  const [less, equal] = [left.lt(right), left.eq(right)];
  const result = less.select(LESS, equal.select(EQUAL, GREATER));
  const isRight = less.or(equal).or(right.lt(left));
  return attempt(
    b,
    { result, isRight, singles: [x, y], needs: 0 },
    exact.compare,
    x,
    y,
    refusesNan,
  );
}

/** Converts towards zero. An integer is a fixed-point number with no fraction bits. */
export function toFixed(
  b: Builder,
  x: Value,
  signed: number,
  size: number,
  fractionBits: number,
): Value {
  const scaled = x.toDouble('F32').mul(powerOfTwo(fractionBits));
  const result = scaled.toWord(signed ? 'Signed' : 'Unsigned');
  const isRight = signed
    ? scaled.abs().lt(powerOfTwo(size - 1))
    : scaled.lt(powerOfTwo(size)).and(x.ge(0));
  const host = { result, isRight, singles: [x], needs: INEXACT };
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
  const isUsual = b.get(Word.Fpscr).and(ROUNDED).eq(INEXACT);
  return b.choose(
    isUsual.or(result.toDouble('F32').eq(value)),
    () => result,
    () => b.compute(helper, word, signed, fractionBits),
  );
}
