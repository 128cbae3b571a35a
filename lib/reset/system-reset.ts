import { create } from '../object/create';
import { unrecorded } from '../object/journal';
import { detach } from '../object/lifetime';
import { QomObject } from '../object/qom-object';
import { checkSystem, systemSlot } from '../object/slots';
import { stateOf } from '../object/state';
import type { System } from '../object/system';
import { show } from '../type/arguments';
import { QomError } from '../type/error';
import { registerBuiltIn } from '../type/register';
import { reset } from './reset';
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

  protected hold(type: ResetType): unknown {
    return this.handler.call(undefined, type);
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

const containerOf = systemSlot((system) =>
  unrecorded(() => create(ResettableContainer, undefined, { parent: system.internalRoot })),
);

/** Runs `handler` in the hold phase of each reset of the machine. Returns a function that removes it. */
export function addResetHandler(system: System, handler: (type: ResetType) => void): () => void {
  checkSystem(system);
  if (typeof handler !== 'function') {
    throw new QomError('invalid-argument', `A reset handler is a function, not ${show(handler)}.`);
  }
  const member = create(ResetHandler, undefined, { parent: system.internalRoot });
  member.handler = handler;
  containerOf(system).members.add(member);
  const state = stateOf(member);
  return () => detach(state);
}

/** Resets a machine together with its system's handlers. It comes after those that it added itself. */
export function resetWithHandlers(machine: object, type: ResetType): void {
  const container = containerOf(stateOf(machine).system);
  container.members.add(machine);
  reset(container, type);
}
