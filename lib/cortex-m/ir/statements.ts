import type { Core } from '../state/core';
import type { Operation } from './operations';

/** A temporary of one instruction. Each instruction numbers its own from 0, whatever their type. */
export interface Temporary {
  readonly type: 'i32' | 'f64';
  readonly index: number;
}

/** A temporary or a constant. A constant is a signed word, or any number where a double is due. */
export type Operand = Temporary | number;

/** A function that an instruction calls, with at most four signed words. */
export type Helper = (core: Core, a: number, b: number, c: number, d: number) => number | void;

/** The bits that describe a load or a store. The size in bytes is the lowest three. */
export const Mode = {
  Size: 7,
  /** An unaligned address always faults. */
  Aligned: 8,
  /** LDRT and its kin, which must always go the slow way. */
  Unprivileged: 16,
  /** A load extends the sign. */
  Signed: 32,
} as const;

/** One step of an instruction. Only `copy` assigns to a temporary more than once. */
export type Statement =
  | { kind: 'operation'; result: Temporary; operation: Operation; operands: Operand[] }
  | { kind: 'copy'; result: Temporary; value: Operand }
  | { kind: 'get'; result: Temporary; word: number }
  | { kind: 'set'; word: number; value: Operand }
  | { kind: 'load'; result: Temporary; address: Operand; mode: number }
  | { kind: 'store'; address: Operand; value: Operand; mode: number }
  | { kind: 'if'; condition: Operand; then: Statement[]; otherwise: Statement[] }
  /**
   * The helper sees the whole state, may change it (but for `Pc` and `ItState`), and may set
   * `Word.Stop`. A `pure` one touches no word but `Fpscr`, and never stops the run.
   */
  | { kind: 'call'; result: Temporary; helper: Helper; operands: Operand[]; pure: boolean }
  /** Ends the instruction, and goes on at this even address. */
  | { kind: 'branch'; target: Operand };

/**
 * One decoded instruction, which takes one cycle. Its condition in an IT block is already part of
 * its statements. They never get or set `Pc` or `ItState`: a back end writes those two words, and
 * `Budget`, before a helper or a slow access, and when it returns to the engine.
 */
export interface Instruction {
  /** Unsigned. */
  readonly address: number;
  readonly size: 2 | 4;
  /** ITSTATE before the instruction. */
  readonly itState: number;
  /** ITSTATE after the instruction, whether it branches or not. */
  readonly nextItState: number;
  readonly statements: readonly Statement[];
  /** How many temporaries the statements use. */
  readonly temporaries: number;
  /** Whether any statement is a branch. */
  readonly branches: boolean;
  /** Whether the next instruction can follow: false after B, BX or an undefined instruction. */
  readonly fallsThrough: boolean;
}
