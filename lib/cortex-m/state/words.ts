/**
 * Where each part of the CPU's state lies in `Core.words`. Words 0 to 15 are r0 to r15. The
 * interpreter, translated code and the exception model all work on this one array.
 *
 * The flags are stored in the form that is cheapest to set: N and Z are both a copy of the result.
 */
export const Word = {
  /** The stack pointer in use. The other one waits in `OtherSp`. */
  Sp: 13,
  Lr: 14,
  /** The address of the instruction that is running, or of the next one to run. */
  Pc: 15,
  /** N is the sign bit of this word. */
  N: 16,
  /** Z is set when this word is zero. */
  NotZ: 17,
  /** C, as 0 or 1. */
  C: 18,
  /** V is the sign bit of this word. */
  V: 19,
  /** Q, as 0 or 1. */
  Q: 20,
  /** The four GE flags, in bits 0 to 3. */
  Ge: 21,
  /** The eight bits of ITSTATE. */
  ItState: 22,
  /** EPSR.T, as 0 or 1. */
  Thumb: 23,
  /** The number of the active exception, or 0 in Thread mode. */
  Ipsr: 24,
  OtherSp: 25,
  Control: 26,
  Primask: 27,
  Faultmask: 28,
  Basepri: 29,
  /** The SCB's CCR, which says whether unaligned accesses and division by zero trap. */
  Ccr: 30,
  /** 1 while the exclusive monitor is open, for the address in `ExclusiveAddress`. */
  Exclusive: 31,
  ExclusiveAddress: 32,
  ExclusiveValue: 33,
  /** The event register of WFE and SEV, as 0 or 1. */
  Event: 34,
  /** One of `Sleep`. */
  Sleep: 35,
  /** 1 while `ExceptionModel.prepareFpu` has nothing to do. The exception model clears it. */
  FpuReady: 36,
  Fpscr: 37,
  /** How many more instructions may run, including the one that is running. */
  Budget: 38,
  /** One of `Stop`. */
  Stop: 39,
  /** 1 while only a mask can hold back a pending exception. The run ends when it is set. */
  Waiting: 40,
  /** The bits of BASEPRI that exist. */
  BasepriBits: 41,
  /** The bits of s0. The other 31 registers follow. */
  S0: 42,
} as const;

export const WORD_COUNT = Word.S0 + 32;

/** Why the CPU runs no instructions. */
export const Sleep = { Awake: 0, UntilInterrupt: 1, UntilEvent: 2, LockedUp: 3 } as const;

/** What a back end must do after a helper or a slow access. */
export const Stop = {
  No: 0,
  /** Finish the instruction, then return to the engine. */
  AfterInstruction: 1,
  /** Return at once, with the program counter still at the instruction, which takes no cycle. */
  Abandon: 2,
} as const;

/** In Handler mode, a branch to this address or above returns from the exception. */
export const FIRST_EXC_RETURN = 0xff00_0000;

export const CCR_UNALIGN_TRP = 1 << 3;
export const CCR_DIV_0_TRP = 1 << 4;

/** The flags N, Z, C, V, Q and GE, in their places in the APSR. */
export function readApsr(words: Int32Array): number {
  return (
    (words[Word.N]! & (1 << 31)) |
    (words[Word.NotZ] === 0 ? 1 << 30 : 0) |
    (words[Word.C]! << 29) |
    ((words[Word.V]! >>> 31) << 28) |
    (words[Word.Q]! << 27) |
    (words[Word.Ge]! << 16)
  );
}

/** Sets N, Z, C, V and Q from their places in the APSR. */
export function writeNzcvq(words: Int32Array, apsr: number): void {
  words[Word.N] = apsr;
  words[Word.NotZ] = ~apsr & (1 << 30);
  words[Word.C] = (apsr >>> 29) & 1;
  words[Word.V] = apsr << 3;
  words[Word.Q] = (apsr >>> 27) & 1;
}

/** The whole xPSR, as a signed word. */
export function readXpsr(words: Int32Array): number {
  const itState = words[Word.ItState]!;
  const epsr = ((itState & 3) << 25) | (words[Word.Thumb]! << 24) | ((itState >>> 2) << 10);
  return readApsr(words) | epsr | words[Word.Ipsr]!;
}

/** Sets the whole xPSR. The caller clears the bits that its core lacks, and switches stacks. */
export function writeXpsr(words: Int32Array, xpsr: number): void {
  writeNzcvq(words, xpsr);
  words[Word.Ge] = (xpsr >>> 16) & 0xf;
  words[Word.ItState] = ((xpsr >>> 25) & 3) | ((xpsr >>> 8) & 0xfc);
  words[Word.Thumb] = (xpsr >>> 24) & 1;
  words[Word.Ipsr] = xpsr & 0x1ff;
}

/** Whether the CPU is in Handler mode, or in Thread mode with CONTROL.nPRIV clear. */
export function isPrivileged(words: Int32Array): boolean {
  return words[Word.Ipsr] !== 0 || (words[Word.Control]! & 1) === 0;
}
