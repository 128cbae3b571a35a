// A slot is a private field that a module adds to every system or object without changing its class.
// Higher layers keep their state in slots, so this layer needs to know nothing of them.
import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { refuseUnusable } from '../../type/core/instance';
import { SLOTS, type ObjectState, type SystemState } from './state';

let systemSlotCount = 0;
let objectSlotCount = 0;

export interface SystemSlot<Value> {
  (system: SystemState): Value;
  /** Drops this system's value, so that the next use makes a new one. */
  reset(system: SystemState): void;
}

/** Gives a function that returns a module's state in any system. `make` runs at the first use. */
export function systemSlot<Value>(make: (system: SystemState) => Value): SystemSlot<Value> {
  const index = systemSlotCount++;
  const slot = (system: SystemState): Value => (system[SLOTS][index] ??= make(system)) as Value;
  slot.reset = (system: SystemState): void => void (system[SLOTS][index] = undefined);
  return slot;
}

/**
 * Holds a module's value for any object. A `WeakMap` would do the same, but it slows every garbage
 * collection and keeps its table after the objects have gone.
 */
export class ObjectSlot<Value> {
  private readonly index = objectSlotCount++;

  get({ extras }: ObjectState): Value | undefined {
    return extras?.slots?.[this.index] as Value | undefined;
  }

  set(state: ObjectState, value: Value): void {
    (state.ensureExtras().slots ??= new Array<unknown>(objectSlotCount))[this.index] = value;
  }
}

/** Throws unless the argument is a `System`. */
export function checkSystem(system: SystemState): void {
  if (system?.[SLOTS] !== undefined) return;
  refuseUnusable(system);
  throw new QomError(
    'invalid-argument',
    `Expected a System, not ${show(system)}. systemOf(object) gives an object's system.`,
  );
}
