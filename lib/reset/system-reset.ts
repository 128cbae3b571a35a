import { create } from '../object/create';
import { unrecorded } from '../object/journal';
import { detach } from '../object/lifetime';
import { QomObject } from '../object/qom-object';
import { checkSystem, systemSlot } from '../object/slots';
import { stateOf } from '../object/state';
import type { System } from '../object/system';
import { show } from '../type/arguments';
import { refusePromise } from '../type/chaining';
import { QomError } from '../type/error';
import { registerBuiltIn } from '../type/register';
import { nodeOf } from './node';
import { isolateReset, reset } from './reset';
import { Resettable } from './resettable';
import type { ResetType } from './resettable';

/** Resets its members in the order in which they joined. */
class ResettableContainer extends QomObject {
  readonly members = new Set<object>();

  resetChildren(): Iterable<object> {
    return this.members;
  }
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
  name: 'resettable-container',
  class: ResettableContainer,
  interfaces: [Resettable],
});
registerBuiltIn({
  name: 'reset-handler',
  class: ResetHandler,
  interfaces: [Resettable],
  hooks: [{ method: 'hold', phase: 'hold' }],
});

/** Isolated, since a machine with a device under the internal root resets what else is there. */
function createHidden<T extends QomObject>(system: System, type: new () => T): T {
  const object = create(type, undefined, { parent: system.internalRoot });
  isolateReset(object);
  return object;
}

const containerOf = systemSlot((system) =>
  unrecorded(() => createHidden(system, ResettableContainer)),
);

/** Runs `handler` in the hold phase of each `resetMachine`. Returns a function that removes it. */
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
