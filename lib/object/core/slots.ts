import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { refuseUnusable } from '../../type/core/instance';
import type { ObjectState } from './state';
import type { System } from '../system/system';

export const SLOTS = Symbol('typeqom.slots');

let slotCount = 0;
let objectSlotCount = 0;

export interface SystemSlot<Value> {
  (system: System): Value;
  /** Has the next use start afresh. */
  reset(system: System): void;
}

/** Gives a module state of its own in every system, made at first use. */
export function systemSlot<Value>(make: (system: System) => Value): SystemSlot<Value> {
  const index = slotCount++;
  const slot = (system: System): Value => (system[SLOTS][index] ??= make(system)) as Value;
  slot.reset = (system: System): void => void (system[SLOTS][index] = undefined);
  return slot;
}

/**
 * Gives a module a value of its own in any object. A `WeakMap` would slow every garbage collection,
 * and keep its table after the objects have gone.
 */
export class ObjectSlot<Value> {
  private readonly index = objectSlotCount++;

  get({ extras }: ObjectState): Value | undefined {
    return extras?.slots?.[this.index] as Value | undefined;
  }

  set({ more }: ObjectState, value: Value): void {
    (more.slots ??= new Array<unknown>(objectSlotCount))[this.index] = value;
  }
}

export function checkSystem(system: System): void {
  if (system?.[SLOTS] !== undefined) return;
  refuseUnusable(system);
  throw new QomError(
    'invalid-argument',
    `Expected a System, not ${show(system)}. systemOf(object) gives an object's system.`,
  );
}
