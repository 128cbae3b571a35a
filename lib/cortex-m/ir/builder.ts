import type { Core, Fault } from '../state/core';
import type { Features } from '../state/features';
import { FIRST_EXC_RETURN, Word } from '../state/words';
import { operations, type Operation } from './operations';
import {
  Mode,
  type Helper,
  type Instruction,
  type Operand,
  type Statement,
  type Temporary,
} from './statements';
import { operandOf, Value, type Emit, type Input } from './value';

export interface AccessOptions {
  /** The load extends the sign. */
  signed?: boolean;
  /** The manual's MemA, where an unaligned address always faults. */
  aligned?: boolean;
  /** The manual's MemU_unpriv. */
  unprivileged?: boolean;
}

/** The operations that leave a word as it is when their second operand is 0. */
const UNCHANGED_BY_ZERO = new Set<Operation>([
  'add',
  'sub',
  'or',
  'xor',
  'shl',
  'lsr',
  'asr',
  'ror',
]);

const raisers: Partial<Record<Fault, Helper>> = {};
const exchange: Helper = (core, target, mayReturn) => core.exchange(target >>> 0, mayReturn !== 0);
const prepareFpu = (core: Core): void => core.exceptions.prepareFpu();

/**
 * Records the meaning of one instruction, in the order of the manual's pseudocode:
 *
 *     b.setRegister(d, b.addWithCarry(b.register(n), imm32, 0, !b.inItBlock));
 *
 * An access or a helper that faults abandons the rest of the instruction, so an instruction writes
 * its registers after its accesses. `ConditionPassed()` and `ITAdvance()` are not its business.
 */
export class Builder {
  private statements: Statement[] = [];
  private temporaries = 0;
  private depth = 0;
  private branches = false;
  private fallsThrough = true;
  private nextItState: number;

  constructor(
    readonly features: Features,
    /** The address of the instruction. */
    readonly address: number,
    readonly size: 2 | 4,
    private readonly itState: number,
  ) {
    this.nextItState = (itState & 7) === 0 ? 0 : (itState & 0xe0) | ((itState << 1) & 0x1f);
  }

  get inItBlock(): boolean {
    return (this.itState & 0xf) !== 0;
  }
  get lastInItBlock(): boolean {
    return (this.itState & 0xf) === 8;
  }
  /** What the instruction reads from r15. */
  get pc(): number {
    return (this.address + 4) | 0;
  }
  /** The address of the next instruction. */
  get next(): number {
    return (this.address + this.size) | 0;
  }

  value(input: Input): Value {
    return new Value(this.emit, operandOf(input));
  }

  /** Reads a state word. */
  get(word: number): Value {
    const result = this.temporary();
    this.statements.push({ kind: 'get', result, word });
    return new Value(this.emit, result);
  }

  /** Writes a state word. */
  set(word: number, value: Input): void {
    this.statements.push({ kind: 'set', word, value: operandOf(value) });
  }

  /** `R[n]`. */
  register(n: number): Value {
    return n === Word.Pc ? this.value(this.pc) : this.get(n);
  }

  /** `R[n] = value`. A write to r15 branches, and the stack pointer stays a multiple of 4. */
  setRegister(n: number, value: Input): void {
    if (n === Word.Pc) this.branch(value);
    else this.set(n, n === Word.Sp ? this.value(value).and(~3) : value);
  }

  /** Sets N and Z from a result. */
  setNZ(result: Input): void {
    this.set(Word.N, result);
    this.set(Word.NotZ, result);
  }

  /** `AddWithCarry(x, y, carry)`, which sets all four flags if asked. */
  addWithCarry(x: Input, y: Input, carry: Input, setFlags: boolean): Value {
    const sum = this.value(x).add(y);
    const result = sum.add(carry);
    if (setFlags) {
      const overflowed = sum.ltUnsigned(x);
      this.setNZ(result);
      this.set(Word.C, carry === 0 ? overflowed : overflowed.or(result.ltUnsigned(sum)));
      this.set(Word.V, result.xor(x).and(result.xor(y)));
    }
    return result;
  }

  /** `AddWithCarry(x, NOT(y), '1')`, in a quicker form. */
  subtract(x: Input, y: Input, setFlags: boolean): Value {
    const first = this.value(x);
    const result = first.sub(y);
    if (setFlags) {
      this.setNZ(result);
      this.set(Word.C, first.geUnsigned(y));
      this.set(Word.V, first.xor(y).and(first.xor(result)));
    }
    return result;
  }

  /** Whether the flags meet a four-bit condition, as 0 or 1. */
  condition(code: number): Value {
    const negated = (code & 1) === 1;
    const negative = (value: Value, not: boolean): Value => (not ? value.ge(0) : value.lt(0));
    const zero = (word: number, not: boolean): Value => this.get(word).apply(not ? 'ne' : 'eq', 0);
    const less = (not: boolean): Value => negative(this.get(Word.N).xor(this.get(Word.V)), not);
    const andNotZ = (value: Value): Value =>
      value.apply(negated ? 'or' : 'and', zero(Word.NotZ, !negated));
    switch (code >> 1) {
      case 0:
        return zero(Word.NotZ, negated);
      case 1:
        return zero(Word.C, !negated);
      case 2:
        return negative(this.get(Word.N), negated);
      case 3:
        return negative(this.get(Word.V), negated);
      case 4:
        return andNotZ(zero(Word.C, !negated));
      case 5:
        return less(!negated);
      case 6:
        return andNotZ(less(!negated));
      default:
        return this.value(1);
    }
  }

  /** `if condition then ... else ...`. A value that is made inside must not be used outside. */
  when(condition: Input, then: () => void, otherwise?: () => void): void {
    const operand = operandOf(condition);
    if (typeof operand === 'number') return operand === 0 ? otherwise?.() : then();
    const arms = { then: this.nested(then), otherwise: this.nested(otherwise) };
    this.statements.push({ kind: 'if', condition: operand, ...arms });
  }

  /** Like `when`, for arms that give a value. Only the chosen arm runs. */
  choose(condition: Input, then: () => Input, otherwise: () => Input): Value {
    const result = this.temporary();
    const copy = (arm: () => Input) => (): void => {
      const value = operandOf(arm());
      this.statements.push({ kind: 'copy', result, value });
    };
    this.when(condition, copy(then), copy(otherwise));
    return new Value(this.emit, result);
  }

  /** `MemU[address, size]`. */
  load(address: Input, size: 1 | 2 | 4, options: AccessOptions = {}): Value {
    const result = this.temporary();
    const mode = this.mode(size, options);
    this.statements.push({ kind: 'load', result, address: operandOf(address), mode });
    return new Value(this.emit, result);
  }

  /** `MemU[address, size] = value`, of which only the low bytes count. */
  store(address: Input, size: 1 | 2 | 4, value: Input, options: AccessOptions = {}): void {
    const mode = this.mode(size, options);
    this.statements.push({
      kind: 'store',
      address: operandOf(address),
      value: operandOf(value),
      mode,
    });
  }

  /** `BranchWritePC(target)`. Nothing of the instruction runs after a branch. */
  branch(target: Input): void {
    this.statements.push({ kind: 'branch', target: this.value(target).and(~1).operand });
    this.branches = true;
    if (this.depth === 0) this.fallsThrough = false;
  }

  /** `BXWritePC(target)` and `LoadWritePC(target)`, or with `mayReturn` false, `BLXWritePC`. */
  branchExchange(target: Input, mayReturn = true): void {
    // The rotation moves the Thumb bit to the top, so that one comparison finds both rare cases.
    const rare = this.value(target)
      .xor(1)
      .ror(1)
      .geUnsigned(FIRST_EXC_RETURN >>> 1);
    this.when(rare, () => this.call(exchange, target, Number(mayReturn)));
    this.branch(target);
  }

  /** Calls a helper, which sees the whole state. Define it once, not for each instruction. */
  call(helper: Helper, ...inputs: Input[]): Value {
    return this.invoke(helper, inputs, false);
  }

  /** Calls a helper that touches no state but FPSCR and never faults, which is quicker. */
  compute(helper: Helper, ...inputs: Input[]): Value {
    return this.invoke(helper, inputs, true);
  }

  /** Abandons the instruction with a fault. */
  raise(fault: Fault): void {
    this.call((raisers[fault] ??= (core): void => core.raise(fault)));
    if (this.depth === 0) this.fallsThrough = false;
  }

  /** `ExecuteFPCheck()`. */
  checkFpu(): void {
    this.when(this.get(Word.FpuReady).eq(0), () => this.call(prepareFpu));
  }

  /** IT: sets ITSTATE for the next instruction. */
  startItBlock(itState: number): void {
    this.nextItState = itState;
  }

  /** Gives the instruction that has been recorded. */
  finish(): Instruction {
    const { address, size, itState, nextItState, statements, temporaries, branches, fallsThrough } =
      this;
    return { address, size, itState, nextItState, statements, temporaries, branches, fallsThrough };
  }

  private readonly emit: Emit = (operation, type, operands): Operand => {
    const [a = 0, b = 0, c = 0] = operands;
    if (typeof a === 'number' && typeof b === 'number' && typeof c === 'number') {
      return operations[operation](a, b, c);
    }
    if (b === 0 && UNCHANGED_BY_ZERO.has(operation)) return a;
    const result = this.temporary(type);
    this.statements.push({ kind: 'operation', result, operation, operands });
    return result;
  };

  private temporary(type: Temporary['type'] = 'i32'): Temporary {
    return { type, index: this.temporaries++ };
  }

  private nested(record?: () => void): Statement[] {
    const outer = this.statements;
    const inner = (this.statements = []);
    this.depth++;
    record?.();
    this.depth--;
    this.statements = outer;
    return inner;
  }

  private invoke(helper: Helper, inputs: Input[], pure: boolean): Value {
    const result = this.temporary();
    this.statements.push({ kind: 'call', result, helper, operands: inputs.map(operandOf), pure });
    return new Value(this.emit, result);
  }

  private mode(size: number, { signed, aligned, unprivileged }: AccessOptions): number {
    return (
      size |
      (signed ? Mode.Signed : 0) |
      (aligned || !this.features.v7 ? Mode.Aligned : 0) |
      (unprivileged ? Mode.Unprivileged : 0)
    );
  }
}
