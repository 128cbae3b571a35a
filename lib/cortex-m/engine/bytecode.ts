// The interpreter's form of the IR. It lies in the same memory as the CPU's state, so that every
// operand is a slot, which is the index of a word: a state word, a temporary or a constant. Each
// step is four words: what to do, then usually the result's slot and two operands.

import { operations, type Operation } from '../ir/operations';
import type { Helper, Instruction, Operand, Statement } from '../ir/statements';
import { BYTECODE_AREA } from '../state/layout';

/** The interpreter's `switch` spells these as numbers, which is what makes it a jump table. */
export const Step = {
  copy: 0,
  add: 1,
  sub: 2,
  mul: 3,
  and: 4,
  or: 5,
  xor: 6,
  shl: 7,
  lsr: 8,
  asr: 9,
  eq: 10,
  ne: 11,
  lt: 12,
  ge: 13,
  ltUnsigned: 14,
  geUnsigned: 15,
  /** Any other operation. Four more words hold its third operand and its number. */
  operation: 16,
  load: 17,
  store: 18,
  jumpIfZero: 19,
  jump: 20,
  /** Four more words hold the helper's operands. */
  call: 21,
  next: 22,
  branch: 23,
  end: 24,
} as const;

const OPERATION_NAMES = Object.keys(operations);
/** The operations, by their numbers. */
export const OPERATIONS: readonly ((a: number, b: number, c: number) => number)[] =
  Object.values(operations);

/** Each temporary has two words, so that it can hold a double. */
const FIRST_TEMPORARY = 0x400;
/** More words than any block needs. */
const BLOCK_ROOM = 0x1_0000;

function flatten(statements: readonly Statement[], into: Statement[] = []): Statement[] {
  for (const statement of statements) {
    into.push(statement);
    if (statement.kind === 'if') flatten(statement.otherwise, flatten(statement.then, into));
  }
  return into;
}

function inputsOf(statement: Statement): Operand[] {
  switch (statement.kind) {
    case 'operation':
    case 'call':
      return statement.operands;
    case 'copy':
    case 'set':
      return [statement.value];
    case 'load':
      return [statement.address];
    case 'store':
      return [statement.address, statement.value];
    case 'if':
      return [statement.condition];
    case 'branch':
      return [statement.target];
    case 'get':
      return [];
  }
}

/** By temporary, the state word that can stand for it, as it does not change while it is needed. */
function aliasesOf(statements: readonly Statement[]): (number | undefined)[] {
  const aliases: (number | undefined)[] = [];
  const stale: boolean[] = [];
  for (const statement of flatten(statements)) {
    for (const input of inputsOf(statement)) {
      if (typeof input !== 'number' && stale[input.index]) aliases[input.index] = undefined;
    }
    if (statement.kind === 'get') aliases[statement.result.index] = statement.word;
    if (statement.kind !== 'set' && statement.kind !== 'call') continue;
    for (let index = 0; index < aliases.length; index++) {
      if (statement.kind === 'call' || aliases[index] === statement.word) stale[index] = true;
    }
  }
  return aliases;
}

/** Writes bytecode upwards from the start of its area, and constants downwards from the end. */
export class Assembler {
  /** The helpers, by their numbers. */
  readonly helpers: Helper[] = [];
  private top = 0;
  private constants = 0;
  private aliases: (number | undefined)[] = [];

  constructor(
    private readonly memory: Int32Array,
    private readonly doubles: Float64Array,
  ) {
    this.clear();
  }

  get isFull(): boolean {
    return this.constants - this.top < BLOCK_ROOM;
  }

  clear(): void {
    this.top = BYTECODE_AREA / 4;
    this.constants = this.memory.length;
    this.helpers.length = 0;
  }

  /** Gives the slot at which the bytecode of these instructions begins. */
  assemble(instructions: readonly Instruction[]): number {
    const start = this.top;
    for (const instruction of instructions) {
      this.aliases = aliasesOf(instruction.statements);
      this.statements(instruction.statements, instruction);
      this.put(Step.next, instruction.address + instruction.size, instruction.nextItState);
    }
    this.put(Step.end);
    return start;
  }

  private statements(statements: readonly Statement[], instruction: Instruction): void {
    for (const statement of statements) this.statement(statement, instruction);
  }

  private statement(it: Statement, instruction: Instruction): number | void {
    switch (it.kind) {
      case 'operation':
        return this.operation(it.operation, it.result, it.operands);
      case 'copy':
        return this.put(Step.copy, this.slot(it.result), this.slot(it.value));
      case 'get':
        if (this.aliases[it.result.index] !== undefined) return;
        return this.put(Step.copy, this.slot(it.result), it.word);
      case 'set':
        return this.put(Step.copy, it.word, this.slot(it.value));
      case 'load':
        return this.put(Step.load, this.slot(it.result), this.slot(it.address), it.mode);
      case 'store':
        return this.put(Step.store, this.slot(it.value), this.slot(it.address), it.mode);
      case 'branch':
        return this.put(Step.branch, this.slot(it.target), instruction.nextItState);
      case 'call': {
        if (!this.helpers.includes(it.helper)) this.helpers.push(it.helper);
        this.put(Step.call, this.slot(it.result), this.helpers.indexOf(it.helper));
        const [a = 0, b = 0, c = 0, d = 0] = it.operands.map((operand) => this.slot(operand));
        return this.put(a, b, c, d);
      }
      case 'if': {
        let jump = this.put(Step.jumpIfZero, 0, this.slot(it.condition));
        this.statements(it.then, instruction);
        if (it.otherwise.length > 0) {
          this.memory[jump + 1] = this.top + 4;
          jump = this.put(Step.jump);
          this.statements(it.otherwise, instruction);
        }
        this.memory[jump + 1] = this.top;
      }
    }
  }

  private operation(operation: Operation, result: Operand, operands: Operand[]): void {
    const takesDoubles = operation.startsWith('f64') && !operation.startsWith('f64From');
    const [a = 0, b = 0, c = 0] = operands.map((operand) => this.slot(operand, takesDoubles));
    const step = (Step as Partial<Record<Operation, number>>)[operation];
    this.put(step ?? Step.operation, this.slot(result), a, b);
    if (step === undefined) this.put(c, OPERATION_NAMES.indexOf(operation));
  }

  /** The slot of a double is the complement of its index among the memory's doubles. */
  private slot(operand: Operand, isDouble = false): number {
    if (typeof operand !== 'number') {
      const slot = FIRST_TEMPORARY + 2 * operand.index;
      return operand.type === 'f64' ? ~(slot / 2) : (this.aliases[operand.index] ?? slot);
    }
    const slot = (this.constants -= 2);
    if (isDouble) this.doubles[slot / 2] = operand;
    else this.memory[slot] = operand;
    return isDouble ? ~(slot / 2) : slot;
  }

  private put(first: number, second = 0, third = 0, fourth = 0): number {
    const { memory, top } = this;
    memory[top] = first;
    memory[top + 1] = second;
    memory[top + 2] = third;
    memory[top + 3] = fourth;
    this.top += 4;
    return top;
  }
}
