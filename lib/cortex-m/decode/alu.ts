// What each data-processing instruction computes, whichever way it is encoded.
import type { Builder } from '../ir/builder';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';
import type { Shifted } from './operands';

/** Gives the result for `R[n]` and a second operand, and sets the flags if asked. */
export type Alu = (b: Builder, n: number, operand: Shifted, setFlags: boolean) => Value;

const logical =
  (combine: (y: Value, x: () => Value) => Value): Alu =>
  (b, n, { value, carry }, setFlags) => {
    const result = combine(b.value(value), () => b.register(n));
    if (setFlags) {
      b.setNZ(result);
      if (carry) b.set(Word.C, carry());
    }
    return result;
  };

const arithmetic =
  (combine: (b: Builder, x: Value, y: Input, setFlags: boolean) => Value): Alu =>
  (b, n, { value }, setFlags) =>
    combine(b, b.register(n), value, setFlags);

export const AND = logical((y, x) => x().and(y));
export const BIC = logical((y, x) => x().and(y.not()));
export const ORR = logical((y, x) => x().or(y));
export const ORN = logical((y, x) => x().or(y.not()));
export const EOR = logical((y, x) => x().xor(y));
export const MOV = logical((y) => y);
export const MVN = logical((y) => y.not());

export const ADD = arithmetic((b, x, y, s) => b.addWithCarry(x, y, 0, s));
export const ADC = arithmetic((b, x, y, s) => b.addWithCarry(x, y, b.get(Word.C), s));
export const SBC = arithmetic((b, x, y, s) =>
  b.addWithCarry(x, b.value(y).not(), b.get(Word.C), s),
);
export const SUB = arithmetic((b, x, y, s) => b.subtract(x, y, s));
export const RSB = arithmetic((b, x, y, s) => b.subtract(y, x, s));
