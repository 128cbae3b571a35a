import { readyType } from '../../type/registry/class-init';
import { afterCleanUp } from '../../base/failures';
import { registerBuiltIn } from '../../type/registry/register';
import { build } from './build';
import { unrecorded } from '../core/journal';
import { detach } from '../tree/lifetime';
import { stepsOf } from '../paths/steps';
import { findProperty } from '../core/find-property';
import { QomObject } from '../core/qom-object';
import { checkSystem } from '../core/slots';
import { stateOf } from '../core/state';
import type { ObjectState } from '../core/state';
import type { System } from '../system/system';

/** The type `container`: an object that only holds children. */
export class Container extends QomObject {}

registerBuiltIn({ name: 'container', class: Container });

export function makeContainer(system: System, parent?: ObjectState, name?: string): ObjectState {
  return unrecorded(() => build(readyType(Container), system, { parent, name }));
}

/** The object at an absolute path, with a container made for each step that is missing. */
export function containerAt(system: System, path: string): QomObject {
  checkSystem(system);
  let at = stateOf(system.root);
  let firstMade: ObjectState | undefined;
  try {
    for (const name of stepsOf(path)) {
      const found = findProperty(at, name)?.resolve?.(at);
      at = found ?? makeContainer(at.system, at, name);
      if (!found) firstMade ??= at;
    }
  } catch (error) {
    throw afterCleanUp(error, () => firstMade && detach(firstMade));
  }
  return at.object;
}
