import type { Operation } from './operations';
import type { Operand, Temporary } from './statements';

/** Records an operation, or works it out at once if its operands are constants. */
export type Emit = (operation: Operation, type: Temporary['type'], operands: Operand[]) => Operand;

/** A word that is known only when the instruction runs, or a constant. */
export type Input = Value | number;

export const operandOf = (input: Input): Operand =>
  typeof input === 'number' ? input | 0 : input.operand;

/**
 * A 32-bit word in an instruction's meaning. It keeps the value that it had when it was made, even
 * if the register that it came from is then written. Comparisons give 0 or 1.
 */
export class Value {
  constructor(
    private readonly emit: Emit,
    readonly operand: Operand,
  ) {}

  /** Applies any operation that gives a word, with this as its first operand. */
  apply(operation: Operation, ...others: Input[]): Value {
    const operands = [this.operand, ...others.map(operandOf)];
    return new Value(this.emit, this.emit(operation, 'i32', operands));
  }

  add(other: Input): Value {
    return this.apply('add', other);
  }
  sub(other: Input): Value {
    return this.apply('sub', other);
  }
  mul(other: Input): Value {
    return this.apply('mul', other);
  }
  and(other: Input): Value {
    return this.apply('and', other);
  }
  or(other: Input): Value {
    return this.apply('or', other);
  }
  xor(other: Input): Value {
    return this.apply('xor', other);
  }
  not(): Value {
    return this.xor(-1);
  }

  /** Like the other shifts, this takes its count modulo 32. */
  shl(count: Input): Value {
    return this.apply('shl', count);
  }
  lsr(count: Input): Value {
    return this.apply('lsr', count);
  }
  asr(count: Input): Value {
    return this.apply('asr', count);
  }
  ror(count: Input): Value {
    return this.apply('ror', count);
  }

  eq(other: Input): Value {
    return this.apply('eq', other);
  }
  ne(other: Input): Value {
    return this.apply('ne', other);
  }
  lt(other: Input): Value {
    return this.apply('lt', other);
  }
  ge(other: Input): Value {
    return this.apply('ge', other);
  }
  ltUnsigned(other: Input): Value {
    return this.apply('ltUnsigned', other);
  }
  geUnsigned(other: Input): Value {
    return this.apply('geUnsigned', other);
  }

  /** `this ? ifSet : ifZero`. Both have already been worked out. */
  select(ifSet: Input, ifZero: Input): Value {
    return this.apply('select', ifSet, ifZero);
  }

  /** The manual's `x<high:low>`, extended with zeros. */
  bits(high: number, low = high): Value {
    return high === 31 ? this.lsr(low) : this.lsr(low).and(2 ** (high - low + 1) - 1);
  }

  /** The manual's `SignExtend(x<high:low>)`. */
  signedBits(high: number, low = 0): Value {
    return this.shl(31 - high).asr(31 - high + low);
  }

  /** The double that this word stands for, as the bits of a single or as an integer. */
  toDouble(from: 'F32' | 'Signed' | 'Unsigned'): Double {
    return new Double(this.emit, this.emit(`f64From${from}`, 'f64', [this.operand]));
  }
}

/** A double-precision number, for the FPU's fast paths. */
export class Double {
  constructor(
    private readonly emit: Emit,
    readonly operand: Operand,
  ) {}

  add(other: Double | number): Double {
    return this.double('f64Add', other);
  }
  sub(other: Double | number): Double {
    return this.double('f64Sub', other);
  }
  mul(other: Double | number): Double {
    return this.double('f64Mul', other);
  }
  div(other: Double | number): Double {
    return this.double('f64Div', other);
  }
  abs(): Double {
    return this.double('f64Abs');
  }
  eq(other: Double | number): Value {
    return this.word('f64Eq', other);
  }
  lt(other: Double | number): Value {
    return this.word('f64Lt', other);
  }

  /** The bits of the nearest single, or an integer that is truncated and saturated. */
  toWord(to: 'F32' | 'Signed' | 'Unsigned'): Value {
    return this.word(`f64To${to}`);
  }

  private double(operation: Operation, ...others: (Double | number)[]): Double {
    return new Double(this.emit, this.emit(operation, 'f64', this.operands(others)));
  }

  private word(operation: Operation, ...others: (Double | number)[]): Value {
    return new Value(this.emit, this.emit(operation, 'i32', this.operands(others)));
  }

  private operands(others: (Double | number)[]): Operand[] {
    return [this, ...others].map((each) => (typeof each === 'number' ? each : each.operand));
  }
}
