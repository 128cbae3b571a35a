// A machine resets as one member of a hidden container. The other members are reset handlers.

import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { unrecorded } from '../object/core/journal';
import { QomObject } from '../object/core/qom-object';
import { checkSystem, systemSlot } from '../object/core/slots';
import { stateOf } from '../object/core/state';
import { create } from '../object/create/create';
import type { System } from '../object/system/system';
import { detach } from '../object/tree/lifetime';
import { refusePromise } from '../type/hooks/chaining';
import { registerBuiltIn } from '../type/registry/register';
import { nodeOf } from './node';
import { isolateReset, reset } from './reset';
import { Resettable, type ResetType } from './resettable';

/** Resets its members in the order in which they joined. */
class ResettableContainer extends QomObject {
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

/** Creates an object outside the visible tree, which the machine's own reset must not reach. */
function createHidden<T extends QomObject>(system: System, type: new () => T): T {
  const object = create(type, undefined, { parent: system.internalRoot });
  isolateReset(object);
  return object;
}

const containerOf = systemSlot((system) =>
  unrecorded(() => createHidden(system, ResettableContainer)),
);

/**
 * Resets a machine and the reset handlers. The machine joins the order at its first reset.
 * QEMU: `qemu_devices_reset`.
 */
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

class ResetHandler extends QomObject {
  handler: (type: ResetType) => unknown = () => undefined;

  protected hold(type: ResetType): void {
    const machine = nodeOf(stateOf(containerOf(stateOf(this).system))).shown.object;
    const result = this.handler.call(undefined, type);
    refusePromise(result, { className: 'addResetHandler', method: 'handler' }, machine);
  }

  protected override unparent(): void {
    containerOf(stateOf(this).system).members.delete(this);
  }
}

registerBuiltIn({
  name: 'reset-handler',
  class: ResetHandler,
  interfaces: [Resettable],
  hooks: [{ method: 'hold', phase: 'hold' }],
});

/**
 * Runs `handler` in the hold phase of each `resetMachine`. Returns a function that removes it.
 * QEMU: `qemu_register_reset`.
 */
export function addResetHandler(system: System, handler: (type: ResetType) => void): () => void {
  checkSystem(system);
  if (typeof handler !== 'function') {
    throw new QomError('invalid-argument', `A reset handler is a function, not ${show(handler)}.`);
  }
  const member = createHidden(system, ResetHandler);
  member.handler = handler;
  containerOf(system).members.add(member);
  const state = stateOf(member);
  return () => detach(state);
}
