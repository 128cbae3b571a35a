import type { ObjectState } from '../../object/core/state';
import { LinkProperty } from '../../object/properties/link';
import { Irq } from './irq';
import { join, TARGETS, type Line } from './line';
import { WIRE } from './wire';

/** An output as QEMU shows it: a `link<irq>`. With fan-out, it reads as the first input. */
export class OutputProperty extends LinkProperty {
  readonly line: Line;

  constructor(name: string, line: Line) {
    const read = (): Irq | undefined => inputsOf(line)[0];
    const write = (_: object, irq: unknown): void => replaceInputs(line, irq as Irq | undefined);
    // The link is weak, so that a connection does not keep a removed input alive.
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
  // Connect first, so that the old inputs stay if that throws.
  if (irq && !line[TARGETS].has(irq)) join(line, irq);
  for (const other of inputsOf(line)) if (other !== irq) line[TARGETS].get(other)!();
}
