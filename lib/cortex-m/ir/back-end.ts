import type { Core } from '../state/core';
import type { Instruction } from './statements';

/** What the engine offers to the interpreter and to the translator. */
export interface BackEndHost {
  readonly core: Core;
  /**
   * The slow way to load, for a page that is not in the table or an address that is not aligned.
   * It needs only `Pc` and `Budget` to be up to date, changes no register or flag, and may set
   * `Word.Stop`. It never changes `Budget`. The address may be signed, and `mode` is of `Mode`.
   */
  load(address: number, mode: number): number;
  /** The slow way to store. See `load`. */
  store(address: number, value: number, mode: number): void;
  /**
   * Decodes the instruction at an unsigned address, with no effect on the guest. It gives undefined
   * where only the engine may run: at a breakpoint, or outside executable RAM and ROM. From then
   * on, a change to the instruction makes the engine call `Translator.forget`.
   */
  instructionAt(address: number, itState: number): Instruction | undefined;
  /** How often the interpreter has entered a block at this address, outside an IT block. */
  heatAt(address: number): number;
}

/** The back end for hot code. */
export interface Translator {
  /** Translates the code from this hot address, outside an IT block. False means not now, or never. */
  translate(address: number): boolean;
  /**
   * Runs translated code from `Word.Pc`, with `ItState` 0, for as long as it can. It takes 1 from
   * `Word.Budget` for each instruction, and never takes more than is there: it may return with some
   * left, or having run nothing, and the interpreter then goes on. It obeys `Word.Stop`, which it
   * leaves set. It gives false if it has no code for that address.
   */
  run(): boolean;
  /**
   * The instruction at `Word.Pc`, which the interpreter is running, has called a helper, or has made
   * an access that the page tables will not serve next time either.
   */
  noteSlow(): void;
  /** Drops all code that came from this range. If that code is running, `Word.Stop` is set too. */
  forget(address: number, size: number): void;
}
