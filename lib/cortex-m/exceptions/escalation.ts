import { THREAD_PRIORITY, has } from '../nvic/exception-table';
import { DEBUG_MONITOR, HARD_FAULT } from '../nvic/numbers';
import type { Nvic } from '../nvic/nvic';
import { Sleep, Word } from '../state/words';
import type { Diagnosis } from './diagnosis';
import { CAUSES, type Cause } from './faults';

const DFSR_BKPT = 1 << 1;

/** Knows the CPU's execution priority, and so whether a fault is taken, escalates or locks up. */
export class Escalation {
  constructor(
    private readonly words: Int32Array,
    private readonly nvic: Nvic,
    private readonly diagnosis: Diagnosis,
  ) {}

  get isLockedUp(): boolean {
    return this.words[Word.Sleep] === Sleep.LockedUp;
  }

  /** The priority to which FAULTMASK or BASEPRI raises the CPU. */
  maskPriority(): number {
    if (this.words[Word.Faultmask] !== 0) return -1;
    const basepri = this.words[Word.Basepri]!;
    return basepri === 0 ? THREAD_PRIORITY : this.nvic.table.groupOf(basepri);
  }

  /** Only an exception whose group priority is below this number can preempt. */
  executionPriority(): number {
    const priority = Math.min(this.nvic.table.activePriority, this.maskPriority());
    return this.words[Word.Primask] !== 0 && priority > 0 ? 0 : priority;
  }

  /** Whether an exception would be taken at once. */
  isReady(number: number): boolean {
    const { table } = this.nvic;
    const priority = table.groupOf(table.priorities[number]!);
    return has(table.enabled, number) && priority < this.executionPriority();
  }

  /**
   * Records a fault, and pends its exception if that is ready, or else HardFault. If neither is
   * ready, the CPU locks up.
   */
  fault(cause: Cause, address: number, isReady = (number: number) => this.isReady(number)): void {
    const { nvic } = this;
    const { scb } = nvic;
    const [number, status] = CAUSES[cause];
    const isTaken = number !== HARD_FAULT && isReady(number);
    this.diagnosis.noteFault(cause, address);
    if (nvic.core.features.v7) {
      scb.cfsr |= status;
      if (cause === 'DACCVIOL') scb.mmfar = address >>> 0;
      if (cause === 'PRECISERR') scb.bfar = address >>> 0;
      if (cause === 'VECTTBL') scb.hfsr.vectTbl = true;
      if (isTaken && number === DEBUG_MONITOR) scb.dfsr |= DFSR_BKPT;
      if (!isTaken) scb.hfsr.forced = true;
    }
    if (isTaken) nvic.pend(number);
    else if (isReady(HARD_FAULT)) nvic.pend(HARD_FAULT);
    else if (!this.isLockedUp) {
      this.words[Word.Sleep] = Sleep.LockedUp;
      this.diagnosis.lockUp();
    }
  }
}
