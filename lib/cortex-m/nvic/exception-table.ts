import { snapshotClass } from '../../../index';
import { FIRST_INTERRUPT, HARD_FAULT, NMI, PEND_SV, SV_CALL, SYS_TICK } from './numbers';

/** Less urgent than any exception. A lower number is a higher priority. */
export const THREAD_PRIORITY = 256;

/** The architecture allows 496 interrupts, and so 16 words of them. */
export const MAX_INTERRUPTS = 496;
const WORDS = 17;

/**
 * A set of exceptions is an array of words. The system exceptions fill the top of word 0, so that
 * the other words are the NVIC's registers, with interrupt 0 in bit 0 of word 1.
 */
export function has(set: Int32Array, number: number): boolean {
  return (set[(number + 16) >> 5]! & (1 << (number + 16))) !== 0;
}

export function put(set: Int32Array, number: number, isMember: boolean): void {
  if (isMember) set[(number + 16) >> 5]! |= 1 << (number + 16);
  else set[(number + 16) >> 5]! &= ~(1 << (number + 16));
}

/** Each exception's state and priority. Whoever changes them calls `rank` afterwards. */
@snapshotClass({ name: 'ExceptionTable' })
export class ExceptionTable {
  readonly enabled = new Int32Array(WORDS);
  readonly pending = new Int32Array(WORDS);
  readonly active = new Int32Array(WORDS);
  /** The inputs that are high. A reset leaves them, since they belong to their drivers. */
  readonly levels = new Int32Array(WORDS);
  readonly priorities = new Int16Array(FIRST_INTERRUPT + MAX_INTERRUPTS);
  /** How many words of each set are in use. */
  words = 1;
  /** AIRCR.PRIGROUP: this bit of a priority and those below it only order pending exceptions. */
  grouping = 0;

  /** The enabled, pending exception that is taken next, or 0. */
  next = 0;
  /** The group priority of `next`. */
  nextPriority = THREAD_PRIORITY;
  /** The highest group priority among the active exceptions. */
  activePriority = THREAD_PRIORITY;
  /** How many exceptions are active. */
  depth = 0;

  reset(): void {
    for (const array of [this.enabled, this.pending, this.active, this.priorities]) array.fill(0);
    for (const number of [NMI, HARD_FAULT, SV_CALL, PEND_SV, SYS_TICK]) {
      put(this.enabled, number, true);
    }
    this.priorities[NMI] = -2;
    this.priorities[HARD_FAULT] = -1;
    this.grouping = 0;
    this.rank();
  }

  /** The part of a priority that decides whether one exception preempts another. */
  groupOf(priority: number): number {
    return priority < 0 ? priority : priority & (-2 << this.grouping);
  }

  rank(): void {
    const { enabled, pending, active, priorities } = this;
    let next = 0;
    let nextPriority = THREAD_PRIORITY;
    let activePriority = THREAD_PRIORITY;
    this.depth = 0;
    for (let word = 0; word < this.words; word++) {
      for (let bits = pending[word]! & enabled[word]!; bits !== 0; bits &= bits - 1) {
        const number = lowestOf(word, bits);
        if (priorities[number]! >= nextPriority) continue;
        next = number;
        nextPriority = priorities[number]!;
      }
      for (let bits = active[word]!; bits !== 0; bits &= bits - 1) {
        this.depth++;
        activePriority = Math.min(activePriority, priorities[lowestOf(word, bits)]!);
      }
    }
    this.next = next;
    this.nextPriority = this.groupOf(nextPriority);
    this.activePriority = this.groupOf(activePriority);
  }
}

function lowestOf(word: number, bits: number): number {
  return 32 * word + 15 - Math.clz32(bits & -bits);
}
