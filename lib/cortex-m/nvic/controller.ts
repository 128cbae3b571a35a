import type { QomObject } from '../../../index';
import type { CoreModel } from './cores';
import type { ExceptionTable } from './exception-table';

/** What the NVIC tells the CPU that it serves. */
export interface NvicListener {
  /** The table has changed. `isRequesting` says that a pending exception outranks the active ones. */
  exceptionsChanged(isRequesting: boolean): void;
  /** An exception has become pending while SCR.SEVONPEND is set. */
  signalEvent(): void;
  /** CCR, CPACR or FPCCR has been written. */
  controlsChanged(): void;
  mpuChanged(): void;
  /** The number of the exception that is running, for ICSR. */
  readonly ipsr: number;
}

/** The NVIC, as its groups of registers see it. */
export interface Controller extends QomObject {
  readonly numIrq: number;
  readonly initVtor: number;
  readonly core: CoreModel;
  readonly table: ExceptionTable;
  readonly listener: NvicListener | undefined;
  /** The bits of a priority that exist. */
  readonly priorityMask: number;
  /** Makes an exception pending. */
  pend(number: number): void;
  /** Ranks the exceptions and tells the CPU. Call it after any change to the table. */
  update(): void;
  requestSystemReset(): void;
}

/** Four exceptions' priorities, as the bytes of one register. */
export function readPriorities({ table }: Controller, first: number): number {
  return table.priorities
    .subarray(first, first + 4)
    .reduceRight((word, byte) => (word << 8) | byte);
}

/** Sets the priorities of those among four exceptions that exist. */
export function writePriorities(
  controller: Controller,
  first: number,
  word: number,
  exists: (number: number) => boolean,
): void {
  for (let number = first; number < first + 4; number++, word >>= 8) {
    if (exists(number)) controller.table.priorities[number] = word & controller.priorityMask;
  }
  controller.update();
}
