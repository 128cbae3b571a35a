// A frame holds r0 to r3, r12, LR, the return address and the xPSR. An extended frame adds s0 to
// s15, FPSCR and a spare word. With lazy stacking, entry only reserves the room for those, and the
// handler's first FP instruction fills it.

import { IMPLEMENTED_BITS } from '../fpu/fpscr';
import { FPCCR_ASPEN, FPCCR_BFRDY, FPCCR_HFRDY, FPCCR_LSPACT } from '../nvic/fp-control';
import { FPCCR_LSPEN, FPCCR_MMRDY, FPCCR_MONRDY } from '../nvic/fp-control';
import { FPCCR_THREAD, FPCCR_UFRDY, FPCCR_USER } from '../nvic/fp-control';
import { BUS_FAULT, DEBUG_MONITOR, HARD_FAULT, MEM_MANAGE, USAGE_FAULT } from '../nvic/numbers';
import type { Nvic } from '../nvic/nvic';
import { CCR_STKALIGN } from '../nvic/system-control';
import type { Core } from '../state/core';
import { Word, isPrivileged, readXpsr, writeXpsr } from '../state/words';
import type { Escalation } from './escalation';
import type { Cause } from './faults';
import type { Protection } from './protection';
import { CONTROL_FPCA, CONTROL_NPRIV, CONTROL_SPSEL } from './special-registers';
import { setControl, stackWord } from './special-registers';

/** The bits of EXC_RETURN: the process stack, Thread mode, and a frame that is not extended. */
export const RETURN_PROCESS = 1 << 2;
export const RETURN_THREAD = 1 << 3;
export const RETURN_BASIC = 1 << 4;
const RETURN_ALWAYS = 0xffff_ffe1 | 0;

const BASIC_WORDS = 8;
const FP_WORDS = 17;
const BASIC_SIZE = 0x20;
const EXTENDED_SIZE = 0x68;

/** In a stacked xPSR: a word of padding lies above the frame. */
const XPSR_PADDED = 1 << 9;
const XPSR_IPSR = 0x1ff;
const XPSR_GE = 0x000f_0000;
const XPSR_IT = 0x0600_fc00;

/** Each bit of FPCCR that says whether an exception could have been taken at entry. */
const READY_BITS: Readonly<Record<number, number>> = {
  [HARD_FAULT]: FPCCR_HFRDY,
  [MEM_MANAGE]: FPCCR_MMRDY,
  [BUS_FAULT]: FPCCR_BFRDY,
  [DEBUG_MONITOR]: FPCCR_MONRDY,
};

/** The causes of a transfer that the MPU forbids, and of one that the bus refuses. */
type Causes = readonly [Cause, Cause];
const PUSH: Causes = ['MSTKERR', 'STKERR'];
const POP: Causes = ['MUNSTKERR', 'UNSTKERR'];
const LAZY_PUSH: Causes = ['MLSPERR', 'LSPERR'];

/** Pushes and pops exception frames. */
export class Frames {
  private readonly words: Int32Array;
  /** A frame on its way to or from the stack. */
  private readonly frame = new Int32Array(BASIC_WORDS + FP_WORDS);
  /** The bits of the xPSR that this core has. */
  private readonly xpsrMask: number;

  constructor(
    private readonly core: Core,
    private readonly nvic: Nvic,
    private readonly protection: Protection,
    private readonly escalation: Escalation,
  ) {
    const { v7, dsp } = nvic.core.features;
    this.words = core.words;
    this.xpsrMask = ~((dsp ? 0 : XPSR_GE) | (v7 ? 0 : XPSR_IT));
  }

  /** Pushes a frame, and returns its EXC_RETURN. After a fault, SP has moved all the same. */
  push(): number {
    const { words, frame } = this;
    const control = words[Word.Control]!;
    const isExtended = (control & CONTROL_FPCA) !== 0;
    const sp = words[Word.Sp]! & ~3;
    const padding = isExtended || this.nvic.scb.ccr & CCR_STKALIGN ? sp & 4 : 0;
    const address = (sp - padding - (isExtended ? EXTENDED_SIZE : BASIC_SIZE)) | 0;
    frame[0] = words[0]!;
    frame[1] = words[1]!;
    frame[2] = words[2]!;
    frame[3] = words[3]!;
    frame[4] = words[12]!;
    frame[5] = words[Word.Lr]!;
    frame[6] = words[Word.Pc]!;
    frame[7] = readXpsr(words) | (padding ? XPSR_PADDED : 0);
    const isPushed = this.transfer(address, 0, BASIC_WORDS, isPrivileged(words), PUSH);
    if (isExtended) this.pushFp(address + BASIC_SIZE, isPushed);
    words[Word.Sp] = address;
    return (
      RETURN_ALWAYS |
      (isExtended ? 0 : RETURN_BASIC) |
      (words[Word.Ipsr] === 0 ? RETURN_THREAD : 0) |
      (control & CONTROL_SPSEL ? RETURN_PROCESS : 0)
    );
  }

  /** Pops a frame and resumes from it. A fault changes no register, and gives false. */
  pop(excReturn: number): boolean {
    const { words, frame } = this;
    const toThread = (excReturn & RETURN_THREAD) !== 0;
    const isProcess = (excReturn & RETURN_PROCESS) !== 0;
    const isExtended = !(excReturn & RETURN_BASIC);
    const control = words[Word.Control]! & CONTROL_NPRIV;
    const hasPrivilege = !toThread || control === 0;
    const address = words[stackWord(words, isProcess)]! & ~3;
    if (!this.transfer(address, 0, BASIC_WORDS, hasPrivilege, POP)) return false;
    const xpsr = frame[7]!;
    if (((xpsr & XPSR_IPSR) === 0) !== toThread) {
      this.escalation.fault('INVPC', excReturn);
      return false;
    }
    if (isExtended && !this.popFp(address + BASIC_SIZE, hasPrivilege)) return false;
    setControl(words, control | (isProcess ? CONTROL_SPSEL : 0) | (isExtended ? CONTROL_FPCA : 0));
    words[0] = frame[0]!;
    words[1] = frame[1]!;
    words[2] = frame[2]!;
    words[3] = frame[3]!;
    words[12] = frame[4]!;
    words[Word.Lr] = frame[5]!;
    words[Word.Pc] = frame[6]! & ~1;
    words[Word.Sp] =
      (address + (isExtended ? EXTENDED_SIZE : BASIC_SIZE)) | (xpsr & XPSR_PADDED ? 4 : 0);
    writeXpsr(words, xpsr & this.xpsrMask);
    return true;
  }

  /** Readies the FPU for an instruction. It gives false if a fault must be taken first. */
  prepareFpu(): boolean {
    const { words, escalation } = this;
    const { fp, table } = this.nvic;
    if (!this.checkCpacr(isPrivileged(words))) return false;
    if (fp.fpccr & FPCCR_LSPACT) {
      const isSaved = this.saveFp(fp.fpcar, !(fp.fpccr & FPCCR_USER), LAZY_PUSH);
      const mustWait = escalation.isLockedUp || table.nextPriority < escalation.executionPriority();
      if (!isSaved && mustWait) return false;
      fp.fpccr = (fp.fpccr & ~FPCCR_LSPACT) >>> 0;
    }
    if (fp.fpccr & FPCCR_ASPEN && !(words[Word.Control]! & CONTROL_FPCA)) {
      words[Word.Fpscr] = fp.fpdscr;
      words[Word.Control]! |= CONTROL_FPCA;
    }
    words[Word.FpuReady] = 1;
    return true;
  }

  private pushFp(address: number, isPushed: boolean): void {
    const { words, escalation } = this;
    const { fp } = this.nvic;
    const hasPrivilege = isPrivileged(words);
    if (!(fp.fpccr & FPCCR_LSPEN)) {
      if (!isPushed || !this.checkCpacr(hasPrivilege)) return;
      this.saveFp(address, hasPrivilege, PUSH);
      // The manual leaves the saved registers unknown, and QEMU clears them.
      words.fill(0, Word.S0, Word.S0 + 16);
      words[Word.Fpscr] = 0;
      return;
    }
    let fpccr = (fp.fpccr & (FPCCR_ASPEN | FPCCR_LSPEN)) | FPCCR_LSPACT;
    if (!hasPrivilege) fpccr |= FPCCR_USER;
    if (words[Word.Ipsr] === 0) fpccr |= FPCCR_THREAD;
    if (escalation.isReady(HARD_FAULT)) fpccr |= FPCCR_HFRDY;
    if (escalation.isReady(MEM_MANAGE)) fpccr |= FPCCR_MMRDY;
    if (escalation.isReady(BUS_FAULT)) fpccr |= FPCCR_BFRDY;
    if (escalation.isReady(DEBUG_MONITOR)) fpccr |= FPCCR_MONRDY;
    if (escalation.isReady(USAGE_FAULT)) fpccr |= FPCCR_UFRDY;
    fp.fpccr = fpccr >>> 0;
    fp.fpcar = address >>> 0;
  }

  private saveFp(address: number, hasPrivilege: boolean, causes: Causes): boolean {
    const { words, frame } = this;
    for (let index = 0; index < 16; index++) frame[BASIC_WORDS + index] = words[Word.S0 + index]!;
    frame[BASIC_WORDS + 16] = words[Word.Fpscr]!;
    return this.transfer(address, BASIC_WORDS, FP_WORDS, hasPrivilege, causes);
  }

  private popFp(address: number, hasPrivilege: boolean): boolean {
    const { words, frame } = this;
    const { fp } = this.nvic;
    // No handler has used the FPU, so its registers are still right.
    if (fp.fpccr & FPCCR_LSPACT) {
      fp.fpccr = (fp.fpccr & ~FPCCR_LSPACT) >>> 0;
      return true;
    }
    if (!this.checkCpacr(hasPrivilege)) return false;
    if (!this.transfer(address, BASIC_WORDS, FP_WORDS, hasPrivilege, POP)) return false;
    for (let index = 0; index < 16; index++) words[Word.S0 + index] = frame[BASIC_WORDS + index]!;
    words[Word.Fpscr] = frame[BASIC_WORDS + 16]! & IMPLEMENTED_BITS;
    return true;
  }

  /** Whether CPACR grants the FPU. If not, that is a fault. */
  private checkCpacr(hasPrivilege: boolean): boolean {
    const rights = (this.nvic.scb.cpacr >> 20) & 3;
    if (rights === 3 || (rights === 1 && hasPrivilege)) return true;
    this.escalation.fault('NOCP', 0);
    return false;
  }

  /** Copies words of `frame` to the stack, or from it for `POP`, up to the first fault. */
  private transfer(
    start: number,
    first: number,
    count: number,
    hasPrivilege: boolean,
    causes: Causes,
  ): boolean {
    const { core, frame, protection } = this;
    const access = causes === POP ? 'read' : 'write';
    if (!protection.usesMpu && core.copyWords(start, access, frame, first, count)) return true;
    const isChecked = !hasPrivilege || protection.usesMpu;
    for (let index = 0; index < count; index++) {
      const address = (start + 4 * index) >>> 0;
      const refusal = isChecked ? protection.check(address, access, hasPrivilege) : undefined;
      if (refusal) return this.fail(causes, refusal === 'DACCVIOL' ? 0 : 1, address);
      if (access === 'write') {
        if (!core.writeWord(address, frame[first + index]!)) return this.fail(causes, 1, address);
        continue;
      }
      const value = core.readWord(address);
      if (value === undefined) return this.fail(causes, 1, address);
      frame[first + index] = value;
    }
    return true;
  }

  /** A lazy push escalates as it would have at the entry that put it off. */
  private fail(causes: Causes, which: 0 | 1, address: number): false {
    const wasReady = (number: number): boolean => (this.nvic.fp.fpccr & READY_BITS[number]!) !== 0;
    this.escalation.fault(causes[which], address, causes === LAZY_PUSH ? wasReady : undefined);
    return false;
  }
}
