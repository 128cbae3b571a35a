import { detach } from '../object/tree/lifetime';
import { QomObject } from '../object/core/qom-object';
import { checkSystem } from '../object/core/slots';
import { stateOf } from '../object/core/state';
import type { System } from '../object/system/system';
import { show } from '../base/arguments';
import { refusePromise } from '../type/hooks/chaining';
import { QomError } from '../base/error';
import { registerBuiltIn } from '../type/registry/register';
import { nodeOf } from './node';
import { Resettable } from './resettable';
import type { ResetType } from './resettable';
import { containerOf, createHidden } from './system-reset';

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
