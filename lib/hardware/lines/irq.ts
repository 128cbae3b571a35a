import { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { cast } from '../../type/queries/casts';
import { registerBuiltIn } from '../../type/registry/register';
import { WIRE, Wire } from './wire';

/** The key of the functions that disconnect an input from its handler and from each line. */
export const DISCONNECTORS = Symbol('typeqom.disconnectors');

/**
 * The type `irq`: one input of a device. `@gpioIn` makes them, and `gpioInOf` finds them.
 * QEMU: `qemu_irq`.
 */
export class Irq extends QomObject {
  /** @internal */
  readonly [WIRE] = new Wire();
  /** @internal */
  readonly [DISCONNECTORS] = new Set<() => void>();

  constructor() {
    super();
    this[WIRE].owner = stateOf(this);
  }

  /** The level that it was last driven to. It starts low. */
  get level(): boolean {
    return this[WIRE].level;
  }

  protected override unparent(): void {
    disconnectAll(this);
  }

  protected override finalize(): void {
    disconnectAll(this);
  }
}

registerBuiltIn({ name: 'irq', class: Irq });

function disconnectAll(irq: Irq): void {
  for (const cut of irq[DISCONNECTORS]) cut();
  irq[DISCONNECTORS].clear();
}

/** Drives an input directly, as a connected line would. QEMU: `qemu_set_irq`. */
export function setIrq(irq: Irq, level: boolean): void {
  cast(irq, Irq)[WIRE].drive(level);
}
