// WebAssembly's instructions, written as expressions: operands first, in the order of the text format.
import { signed, unsigned, type Code } from './binary';

const NO_RESULT = 0x40;

export const BLOCK: Code = [0x02, NO_RESULT];
export const LOOP: Code = [0x03, NO_RESULT];
export const IF: Code = [0x04, NO_RESULT];
export const ELSE = 0x05;
export const END = 0x0b;
export const UNREACHABLE = 0x00;
export const DROP = 0x1a;

export const when = (condition: Code, ...then: Code[]): Code => [condition, IF, then, END];
export const br = (depth: number): Code => [0x0c, unsigned(depth)];
export const brIf = (condition: Code, depth: number): Code => [condition, 0x0d, unsigned(depth)];
export const ret = (value: Code): Code => [value, 0x0f];
export const call = (index: number, ...values: Code[]): Code => [values, 0x10, unsigned(index)];
export const callIndirect = (slot: Code, ...values: Code[]): Code => [
  [values, slot],
  [0x11, values.length, 0],
];
export const select = (condition: Code, ifSet: Code, ifZero: Code): Code => [
  [ifSet, ifZero, condition],
  0x1b,
];

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const tee = (local: number, value: Code): Code => [value, 0x22, unsigned(local)];

export const constant = (value: number): Code => [0x41, signed(value | 0)];

export function double(value: number): Code {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, value, true);
  return [0x44, ...bytes];
}

export const unary =
  (opcode: Code) =>
  (a: Code): Code => [a, opcode];
export const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code => [a, b, opcode];

export const isZero = unary(0x45);
export const eq = binary(0x46);
export const ne = binary(0x47);
export const lt = binary(0x48);
export const gtUnsigned = binary(0x4b);
export const add = binary(0x6a);
export const sub = binary(0x6b);
export const and = binary(0x71);
export const or = binary(0x72);
export const shl = binary(0x74);
export const lsr = binary(0x76);
export const ror = binary(0x78);

const LOADS = { 1: [0x2d, 0x2c], 2: [0x2f, 0x2e], 4: [0x28, 0x28] } as const;
const STORES = { 1: 0x3a, 2: 0x3b, 4: 0x36 } as const;
const ANY_ALIGNMENT = 0;
export type Size = keyof typeof STORES;

export function load(base: Code, offset: number, size: Size = 4, extendsSign = false): Code {
  return [base, LOADS[size][extendsSign ? 1 : 0], ANY_ALIGNMENT, unsigned(offset)];
}

export function store(base: Code, offset: number, value: Code, size: Size = 4): Code {
  return [base, value, STORES[size], ANY_ALIGNMENT, unsigned(offset)];
}

const ZERO = constant(0);

/** Reads a word of the CPU's state from memory. */
export const loadWord = (word: number): Code => load(ZERO, 4 * word);
export const storeWord = (word: number, value: Code): Code => store(ZERO, 4 * word, value);
