// The CPU's side of the exception model. The NVIC ranks what is pending. When that can preempt,
// entry pushes a frame, makes the exception active and jumps to its vector. A return makes it
// inactive, and then pops the frame or, if another can be taken, tail-chains with the same frame.
// All state is in the NVIC and in the CPU's words, so a snapshot needs nothing from here.

import type { NvicListener } from '../nvic/controller';
import { has, put } from '../nvic/exception-table';
import { FIRST_INTERRUPT, HARD_FAULT, NMI, SV_CALL } from '../nvic/numbers';
import type { Nvic } from '../nvic/nvic';
import { CCR_BFHFNMIGN, CCR_NONBASETHRDENA, SCR_SLEEPONEXIT } from '../nvic/system-control';
import type { Access, Core, ExceptionModel, Fault } from '../state/core';
import { Sleep, Word, isPrivileged } from '../state/words';
import { Diagnosis, type ExceptionHost } from './diagnosis';
import { Escalation } from './escalation';
import { Frames, RETURN_BASIC, RETURN_PROCESS, RETURN_THREAD } from './frames';
import { Protection } from './protection';
import { CONTROL_NPRIV, readSpecial, setControl, writeSpecial } from './special-registers';

/** Joins a CPU's engine to its NVIC. */
export class Exceptions implements ExceptionModel, NvicListener {
  private readonly words: Int32Array;
  private readonly diagnosis: Diagnosis;
  private readonly protection: Protection;
  private readonly escalation: Escalation;
  private readonly frames: Frames;

  /** `core.words` must exist by now. Nothing else of the core is used before `reset`. */
  constructor(
    private readonly core: Core,
    private readonly nvic: Nvic,
    host: ExceptionHost,
  ) {
    this.words = core.words;
    this.diagnosis = new Diagnosis(core, nvic, host);
    this.protection = new Protection(core, nvic);
    this.escalation = new Escalation(core.words, nvic, this.diagnosis);
    this.frames = new Frames(core, nvic, this.protection, this.escalation);
    nvic.listener = this;
    if (nvic.irq.level) nvic.irq.lower();
  }

  /** Resets the CPU's words, with SP and PC from the vector table. The image must be in place. */
  reset(): void {
    const { core, words } = this;
    const { vtor } = this.nvic.scb;
    words.fill(0, 0, Word.Budget).fill(0, Word.S0, Word.S0 + 32);
    words[Word.Sp] = (core.readWord(vtor) ?? 0) & ~3;
    words[Word.Lr] = -1;
    this.jump(core.readWord(vtor + 4) ?? 0);
    this.diagnosis.reset();
    this.resume();
  }

  /** Catches up with state that a snapshot or a debugger has written. */
  resume(): void {
    const { nvic } = this;
    this.words[Word.BasepriBits] = nvic.core.features.v7 ? nvic.priorityMask : 0;
    this.controlsChanged();
    this.mpuChanged();
    this.exceptionsChanged(nvic.table.nextPriority < nvic.table.activePriority);
    this.core.checkExceptions();
  }

  takePending(): boolean {
    if (!this.canPreempt()) return false;
    this.enter(this.frames.push(), 'enter');
    return true;
  }

  wakes(): boolean {
    const { nextPriority, activePriority } = this.nvic.table;
    if (this.words[Word.Sleep] === Sleep.UntilEvent) return this.canPreempt();
    return nextPriority < Math.min(activePriority, this.escalation.maskPriority());
  }

  raise(fault: Fault, address: number): void {
    const ignores = fault === 'PRECISERR' && this.nvic.scb.ccr & CCR_BFHFNMIGN;
    if (ignores && this.escalation.executionPriority() < 0) this.skipInstruction();
    else this.escalation.fault(fault, address);
  }

  returnFromException(excReturn: number): void {
    const { words, nvic } = this;
    const { table } = nvic;
    const number = words[Word.Ipsr]!;
    const wasActive = has(table.active, number);
    excReturn |= nvic.core.features.fpu ? 0 : RETURN_BASIC;
    if (number !== NMI) words[Word.Faultmask] = 0;
    put(table.active, number, false);
    // An interrupt whose input is still high comes again.
    if (number >= FIRST_INTERRUPT && has(table.levels, number)) nvic.pend(number);
    nvic.update();
    if (!wasActive || !this.isLegal(excReturn)) this.escalation.fault('INVPC', excReturn);
    if (this.canPreempt() || this.escalation.isLockedUp || !this.frames.pop(excReturn)) {
      return this.enter(excReturn, 'tail-chain to');
    }
    words[Word.Exclusive] = 0;
    words[Word.Event] = 1;
    this.protection.refresh();
    this.diagnosis.noteReturn(number);
    const sleeps = excReturn & RETURN_THREAD && nvic.scb.scr & SCR_SLEEPONEXIT;
    if (sleeps) this.core.sleep(Sleep.UntilInterrupt);
  }

  checkAccess(address: number, access: Access, unprivileged: boolean): Fault | undefined {
    return this.protection.check(address, access, !unprivileged && isPrivileged(this.words));
  }

  permitsRange(address: number, size: number, access: Access): boolean {
    return this.protection.permitsRange(address, size, access);
  }

  supervisorCall(): void {
    if (this.escalation.isReady(SV_CALL)) this.nvic.pend(SV_CALL);
    else this.escalation.fault('SVC', 0);
    this.core.checkExceptions();
  }

  readSpecial(sysm: number): number {
    return readSpecial(this.words, sysm);
  }

  writeSpecial(sysm: number, mask: number, value: number): void {
    writeSpecial(this.words, this.nvic, sysm, mask, value);
    this.protection.refresh();
    this.masksChanged();
  }

  masksChanged(): void {
    if (this.canPreempt()) this.core.checkExceptions();
  }

  prepareFpu(): void {
    if (!this.frames.prepareFpu()) this.core.abandon();
  }

  get ipsr(): number {
    return this.words[Word.Ipsr]!;
  }

  exceptionsChanged(isRequesting: boolean): void {
    const { words } = this;
    const wasWaiting = words[Word.Waiting] !== 0;
    words[Word.Waiting] = isRequesting ? 1 : 0;
    if (!isRequesting) return;
    const mustLook = !wasWaiting || words[Word.Sleep] !== Sleep.Awake || this.canPreempt();
    if (mustLook) this.core.checkExceptions();
  }

  signalEvent(): void {
    this.words[Word.Event] = 1;
    if (this.words[Word.Sleep] === Sleep.UntilEvent) this.core.checkExceptions();
  }

  controlsChanged(): void {
    this.words[Word.Ccr] = this.nvic.scb.ccr;
    this.words[Word.FpuReady] = 0;
  }

  mpuChanged(): void {
    this.protection.mpuChanged();
  }

  private canPreempt(): boolean {
    const { table } = this.nvic;
    return table.next !== 0 && table.nextPriority < this.escalation.executionPriority();
  }

  /** Whether EXC_RETURN names a mode and a stack to which the CPU can now return. */
  private isLegal(excReturn: number): boolean {
    if ((excReturn & 3) !== 1) return false;
    if (!(excReturn & RETURN_THREAD)) return !(excReturn & RETURN_PROCESS);
    return this.nvic.table.depth === 0 || (this.nvic.scb.ccr & CCR_NONBASETHRDENA) !== 0;
  }

  /** Takes the most urgent exception, which may be a fault that the push of the frame caused. */
  private enter(excReturn: number, verb: string): void {
    const { words, nvic, diagnosis, escalation } = this;
    const { table } = nvic;
    if (escalation.isLockedUp) return;
    const number = table.next;
    const entry = (nvic.scb.vtor + 4 * number) >>> 0;
    const vector = this.core.readWord(entry);
    if (vector === undefined) {
      escalation.fault('VECTTBL', entry, () => number > HARD_FAULT);
      return this.enter(excReturn, verb);
    }
    diagnosis.noteEntry(verb, number, vector, excReturn);
    put(table.pending, number, false);
    put(table.active, number, true);
    setControl(words, words[Word.Control]! & CONTROL_NPRIV);
    words[Word.Lr] = excReturn;
    words[Word.Ipsr] = number;
    words[Word.ItState] = 0;
    words[Word.Exclusive] = 0;
    words[Word.Event] = 1;
    this.jump(vector);
    nvic.update();
    this.protection.refresh();
  }

  private jump(vector: number): void {
    this.words[Word.Pc] = vector & ~1;
    this.words[Word.Thumb] = vector & 1;
  }

  /** Steps over a load or store whose bus error is ignored. */
  private skipInstruction(): void {
    const { words } = this;
    const pc = words[Word.Pc]!;
    const first = ((this.core.readWord((pc & ~3) >>> 0) ?? 0) >>> (8 * (pc & 2))) & 0xffff;
    const itState = words[Word.ItState]!;
    words[Word.Pc] = pc + (first >= 0xe800 ? 4 : 2);
    words[Word.ItState] = itState & 7 ? (itState & 0xe0) | ((itState << 1) & 0x1f) : 0;
  }
}
