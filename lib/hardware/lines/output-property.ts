import { LinkProperty } from '../../object/properties/link';
import type { ObjectState } from '../../object/core/state';
import { Irq } from './irq';
import { join, TARGETS } from './line';
import type { Line } from './line';
import { WIRE } from './wire';

/** An output as QEMU shows it: a `link<irq>`. With fan-out, it reads as the first input. */
export class OutputProperty extends LinkProperty {
  readonly line: Line;

  constructor(name: string, line: Line) {
    const read = (): Irq | undefined => inputsOf(line)[0];
    const write = (_: object, irq: unknown): void => replaceInputs(line, irq as Irq | undefined);
    // Weak, since an input that has left its device leads nowhere.
    super(name, Irq, { form: 'computed', read, write }, { strong: false });
    this.line = line;
  }

  override release(owner: ObjectState): void {
    super.release(owner);
    for (const disconnect of this.line[TARGETS].values()) disconnect();
    this.line[WIRE].owner = undefined;
  }
}

function inputsOf(line: Line): Irq[] {
  return [...line[TARGETS].keys()].filter((target) => target instanceof Irq);
}

function replaceInputs(line: Line, irq: Irq | undefined): void {
  // First, since it may throw.
  if (irq && !line[TARGETS].has(irq)) join(line, irq);
  for (const other of inputsOf(line)) if (other !== irq) line[TARGETS].get(other)!();
}
