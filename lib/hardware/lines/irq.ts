import { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { cast } from '../../type/queries/casts';
import { registerBuiltIn } from '../../type/registry/register';
import { WIRE, Wire } from './wire';

/** Leads from an input to the functions that cut it from its handler and from each line. */
export const TIES = Symbol('typeqom.ties');

/** The type `irq`: one input of a device. `@gpioIn` makes them, and `gpioInOf` finds them. */
export class Irq extends QomObject {
  /** @internal */
  readonly [WIRE] = new Wire();
  /** @internal */
  readonly [TIES] = new Set<() => void>();

  constructor() {
    super();
    this[WIRE].owner = stateOf(this);
  }

  /** The level that it was last driven to. It starts low. */
  get level(): boolean {
    return this[WIRE].level;
  }

  protected override unparent(): void {
    cutTies(this);
  }

  protected override finalize(): void {
    cutTies(this);
  }
}

registerBuiltIn({ name: 'irq', class: Irq });

function cutTies(irq: Irq): void {
  for (const cut of irq[TIES]) cut();
  irq[TIES].clear();
}

/** Drives an input directly, as a connected line would. */
export function setIrq(irq: Irq, level: boolean): void {
  cast(irq, Irq)[WIRE].drive(level);
}
