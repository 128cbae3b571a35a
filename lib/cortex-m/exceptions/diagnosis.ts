// Explains faults to the user. Nothing here changes what the guest sees.

import { reportStop, traceException, warnOfGuest, type QomObject } from '../../../index';
import { has } from '../nvic/exception-table';
import { HARD_FAULT, NMI, USAGE_FAULT, exceptionName } from '../nvic/numbers';
import type { Nvic } from '../nvic/nvic';
import type { Core } from '../state/core';
import { Word } from '../state/words';
import { CAUSES, type Cause } from './faults';
import { onlySpins } from './spin';

/** What the exception model needs from the device that owns the CPU. */
export interface ExceptionHost {
  /** The device that added the processor. */
  readonly cpu: QomObject;
  functionAt(address: number): string | undefined;
  /** Whether RAM or ROM is at an address. */
  isMemory(address: number): boolean;
}

interface FaultRecord {
  readonly cause: Cause;
  readonly address: number;
  readonly pc: number;
  readonly lr: number;
  readonly sp: number;
}

/** The causes for which the program counter is a bad jump's target, and LR says more. */
const BAD_JUMPS: readonly Cause[] = ['INVSTATE', 'IBUSERR', 'IACCVIOL'];
/** The top bits of any EXC_RETURN, and of LR after a reset. */
const EXC_RETURN_BASE = 0xf000_0000;

function hex(value: number): string {
  return `0x${(value >>> 0).toString(16).padStart(8, '0')}`;
}

export class Diagnosis {
  /** The fault that began the present trouble, and the latest one. */
  private first: FaultRecord | undefined = undefined;
  private last: FaultRecord | undefined = undefined;
  /** The vector of each exception whose handler has been looked at since the reset. */
  private readonly checked = new Float64Array(512).fill(NaN);

  constructor(
    private readonly core: Core,
    private readonly nvic: Nvic,
    private readonly host: ExceptionHost,
  ) {}

  reset(): void {
    this.first = this.last = undefined;
    this.checked.fill(NaN);
  }

  /** Call it before the fault's exception is made pending. */
  noteFault(cause: Cause, address: number): void {
    const { words } = this.core;
    const [sp, lr, pc] = [Word.Sp, Word.Lr, Word.Pc].map((word) => words[word]! >>> 0);
    const fault = { cause, address, pc: pc!, lr: lr!, sp: sp! };
    if (!this.first || !this.isHandlingFault()) this.first = fault;
    this.last = fault;
    this.trace(() => `fault: ${this.describe(fault)}`);
  }

  /** Call it after the push of the frame, and before the jump. */
  noteEntry(verb: string, number: number, vector: number, excReturn: number): void {
    if (this.checked[number] !== vector) this.checkHandler(number, vector);
    this.trace(() => {
      const { words } = this.core;
      const entry = `${verb} ${exceptionName(number)} at ${this.place(vector & ~1)}`;
      const origin = `from ${this.place(words[Word.Pc]!)}`;
      return `${entry}, ${origin}, sp ${hex(words[Word.Sp]!)}, lr ${hex(excReturn)}`;
    });
  }

  noteReturn(number: number): void {
    this.trace(() => {
      const { words } = this.core;
      const [from, to] = [number, words[Word.Ipsr]!].map(exceptionName);
      return `return from ${from} to ${to} at ${this.place(words[Word.Pc]!)}`;
    });
  }

  /** Warns if an exception that is being taken has no handler, or one that only spins. */
  private checkHandler(number: number, vector: number): void {
    this.checked[number] = vector;
    const isMissing = !this.isCode(vector);
    // Without a handler for HardFault, a lock-up follows and says it all.
    if (isMissing ? number === HARD_FAULT : !onlySpins(vector - 1, (at) => this.halfwordAt(at))) {
      return;
    }
    const name = exceptionName(number);
    const lack = isMissing
      ? `${name} has no handler: its vector is ${hex(vector)}.`
      : `${name} has no handler but an endless loop, at ${this.place(vector - 1)}.`;
    const isFault = number >= HARD_FAULT && number <= USAGE_FAULT && this.first;
    const pc = this.core.words[Word.Pc]!;
    const story = isFault ? this.story() : [`It was taken at ${this.place(pc)}.`];
    warnOfGuest(this.host.cpu, [lack, ...story, ...this.hints()].join(' '));
  }

  /** Reports that the latest fault could not be taken. */
  lockUp(): void {
    const { active } = this.nvic.table;
    const handler = [NMI, HARD_FAULT].find((number) => has(active, number));
    let reason = 'no HardFault could be taken';
    if (handler) reason = `a fault arose in the handler for ${exceptionName(handler)}`;
    else if (this.core.words[Word.Faultmask]) reason = 'a fault arose while FAULTMASK was set';
    const message = [`Lock-up: ${reason}.`, ...this.story(), ...this.hints()].join(' ');
    this.trace(() => 'lock-up');
    reportStop(this.host.cpu, { reason: 'lockup', message });
  }

  private trace(describe: () => string): void {
    traceException(this.host.cpu, describe);
  }

  /** As in `0x000001f4 in main`. */
  private place(address: number): string {
    const name = this.host.functionAt(address >>> 0);
    return name === undefined ? hex(address) : `${hex(address)} in ${name}`;
  }

  private story(): string[] {
    const { first, last } = this;
    if (!first || !last) return [];
    const cause = `The cause was ${this.describe(first)}.`;
    return last === first ? [cause] : [cause, `Then came ${this.describe(last)}.`];
  }

  private describe({ cause, address, pc, lr }: FaultRecord): string {
    const text = `${CAUSES[cause][2].replace('@', hex(address))} (${cause}) at ${this.place(pc)}`;
    const hasCaller = BAD_JUMPS.includes(cause) && lr < EXC_RETURN_BASE;
    return hasCaller ? `${text}, with LR at ${this.place(lr & ~1)}` : text;
  }

  /** The usual reasons why an image that was linked for another board goes wrong. */
  private hints(): string[] {
    const { host, core } = this;
    const { vtor } = this.nvic.scb;
    const table = `The vector table at ${hex(vtor)}`;
    const hints: string[] = [];
    const sp = this.first?.sp ?? core.words[Word.Sp]!;
    if (!host.isMemory(vtor)) hints.push(`${table} is outside memory.`);
    else if (!core.readWord(vtor) && !core.readWord(vtor + 4)) hints.push(`${table} is empty.`);
    else if (!host.isMemory((core.readWord(vtor + 4) ?? 0) >>> 0)) {
      hints.push(`${table} has a reset vector that is outside memory.`);
    }
    if (!host.isMemory((sp - 4) >>> 0)) hints.push(`The stack at ${hex(sp)} is outside memory.`);
    if (hints.length > 0) return [...hints, 'Was the image linked for another board?'];
    const vector = core.readWord(vtor + 4 * HARD_FAULT) ?? 0;
    return this.isCode(vector) ? [] : [`The vector for HardFault, ${hex(vector)}, is no handler.`];
  }

  private isHandlingFault(): boolean {
    const { active, pending } = this.nvic.table;
    for (let number = HARD_FAULT; number <= USAGE_FAULT; number++) {
      if (has(active, number) || has(pending, number)) return true;
    }
    return false;
  }

  private isCode(vector: number): boolean {
    return (vector & 1) === 1 && this.host.isMemory(vector >>> 0);
  }

  private halfwordAt(address: number): number | undefined {
    if (!this.host.isMemory(address >>> 0)) return undefined;
    return (this.core.readWord((address & ~3) >>> 0)! >>> (8 * (address & 2))) & 0xffff;
  }
}
