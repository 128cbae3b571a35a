import { create } from '../object/create/create';
import { unrecorded } from '../object/core/journal';
import { QomObject } from '../object/core/qom-object';
import { systemSlot } from '../object/core/slots';
import { stateOf } from '../object/core/state';
import type { System } from '../object/system/system';
import { registerBuiltIn } from '../type/registry/register';
import { nodeOf } from './node';
import { isolateReset, reset } from './reset';
import { Resettable } from './resettable';
import type { ResetType } from './resettable';

/** Resets its members in the order in which they joined. */
export class ResettableContainer extends QomObject {
  readonly members = new Set<object>();

  resetChildren(): Iterable<object> {
    return this.members;
  }
}

registerBuiltIn({
  name: 'resettable-container',
  class: ResettableContainer,
  interfaces: [Resettable],
});

/** Isolated, since a machine with a device under the internal root resets what else is there. */
export function createHidden<T extends QomObject>(system: System, type: new () => T): T {
  const object = create(type, undefined, { parent: system.internalRoot });
  isolateReset(object);
  return object;
}

export const containerOf = systemSlot((system) =>
  unrecorded(() => createHidden(system, ResettableContainer)),
);

/** Resets a machine together with its system's handlers. It comes after those that it added itself. */
export function resetWithHandlers(machine: object, type: ResetType): void {
  const state = stateOf(machine);
  const container = containerOf(state.system);
  const node = nodeOf(stateOf(container));
  // A system may outlive its machine and get another.
  if (node.shown !== state) container.members.delete(node.shown.object);
  node.shown = state;
  container.members.add(machine);
  reset(container, type);
}
