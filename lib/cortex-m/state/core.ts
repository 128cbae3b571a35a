import type { Features } from './features';

/** A fault that an instruction causes, named after its status bit in the manual. */
export type Fault =
  | 'UNDEFINSTR'
  | 'INVSTATE'
  | 'NOCP'
  | 'UNALIGNED'
  | 'DIVBYZERO'
  | 'IACCVIOL'
  | 'DACCVIOL'
  | 'IBUSERR'
  | 'PRECISERR'
  /** A BKPT that neither semihosting nor a debugger took. */
  | 'DEBUGEVT';

export type Access = 'read' | 'write' | 'fetch';

/** What the engine offers to instructions' helpers and to the exception model. */
export interface Core {
  /** The CPU's state. See `Word`. */
  readonly words: Int32Array;
  readonly features: Features;
  readonly exceptions: ExceptionModel;
  /** The cycles since the CPU was made, exact even during an instruction. Each takes one. */
  readonly cycles: number;

  /** Abandons the running instruction, and passes the fault to the exception model. */
  raise(fault: Fault, address?: number): void;
  /** Abandons the running instruction, for a fault that the exception model has pended itself. */
  abandon(): void;
  /**
   * Has `takePending` called before the next instruction, and `wakes` if the CPU sleeps. The
   * exception model calls this whenever an exception may have become able to preempt.
   */
  checkExceptions(): void;
  /** Forgets what `permitsRange` has said, as after a change to the MPU or to privilege. */
  forgetPermissions(): void;

  /** Reads an aligned word with no MPU check, as a signed number. A bus error gives undefined. */
  readWord(address: number): number | undefined;
  /** Writes an aligned word with no MPU check. A bus error gives false. */
  writeWord(address: number, value: number): boolean;

  /**
   * Copies `count` words at once, between memory and `words` from index `first`. It gives false, and
   * does nothing, unless they lie in one page of RAM that the running code has already accessed so.
   */
  copyWords(
    address: number,
    access: 'read' | 'write',
    words: Int32Array,
    first: number,
    count: number,
  ): boolean;

  /** BKPT: goes to semihosting or the debugger, or else raises `DEBUGEVT`. */
  breakpoint(immediate: number): void;
  /** The rare part of a branch that may exchange: the target is even, or may be an EXC_RETURN. */
  exchange(target: number, mayReturn: boolean): void;
  /** WFI and WFE: sleeps after this instruction. `until` is one of `Sleep`. */
  sleep(until: number): void;
}

/**
 * What the engine and the instructions ask of the exception model. Addresses are unsigned. The
 * model locks the CPU up by writing `Sleep.LockedUp` to `Word.Sleep`.
 */
export interface ExceptionModel {
  /** Between instructions: enters the pending exception, if one can preempt, and says so. */
  takePending(): boolean;
  /** Whether a pending exception ends a WFI, which it does even if PRIMASK holds it back. */
  wakes(): boolean;
  /** Records a fault and pends its exception, or locks up. `Word.Pc` is at the instruction. */
  raise(fault: Fault, address: number): void;
  /** After the instruction that loaded this EXC_RETURN in Handler mode: returns or tail-chains. */
  returnFromException(excReturn: number): void;

  /** The fault that forbids this access, if any. `unprivileged` is set by LDRT and its kin. */
  checkAccess(address: number, access: Access, unprivileged: boolean): Fault | undefined;
  /** Whether `checkAccess` would now allow every byte of this aligned range. */
  permitsRange(address: number, size: number, access: Access): boolean;

  /** SVC: pends the exception, which is taken after the instruction. */
  supervisorCall(): void;
  /** MRS of the xPSR, FAULTMASK or CONTROL. */
  readSpecial(sysm: number): number;
  /** MSR to one of those. `mask` is the instruction's two-bit field. */
  writeSpecial(sysm: number, mask: number, value: number): void;
  /** An instruction has written PRIMASK or BASEPRI while `Word.Waiting` was set. */
  masksChanged(): void;
  /**
   * The manual's ExecuteFPCheck: checks CPACR, finishes lazy stacking and opens a new FP context.
   * It then sets `Word.FpuReady`, or else abandons the instruction.
   */
  prepareFpu(): void;
}

/** For a debugger: which accesses to a range of addresses stop the CPU. */
export interface Watchpoint {
  readonly address: number;
  readonly length: number;
  readonly kind: 'read' | 'write' | 'access';
}

/** Why the CPU stopped for a debugger. It stops before the instruction, as in QEMU. */
export type DebugStop =
  | { readonly reason: 'breakpoint' }
  | { readonly reason: 'watchpoint'; readonly watchpoint: Watchpoint; readonly address: number };

/**
 * What becomes of a BKPT: the program goes on after it (`done`), the run ends with the CPU still at
 * it (`stop`), or it faults.
 */
export type BkptOutcome = 'done' | 'stop' | 'fault';

/** What the engine offers to a debugger. */
export interface Runner extends Core {
  /** Whether `run` would do nothing: the CPU is locked up, or sleeps with nothing to wake it. */
  readonly idle: boolean;
  /** Runs for this many cycles, or less if it falls idle or is stopped. Returns how many it ran. */
  run(cycles: number): number;
  /** Runs one instruction for a debugger, with no interrupt, and past a breakpoint that is there. */
  step(): void;
  setBreakpoints(addresses: Iterable<number>): void;
  setWatchpoints(watchpoints: Iterable<Watchpoint>): void;
}
