import { readyType } from '../type/class-init';
import { afterCleanUp } from '../type/failures';
import { registerBuiltIn } from '../type/register';
import { build } from './build';
import { unrecorded } from './journal';
import { detach } from './lifetime';
import { stepsOf } from './path-steps';
import { findProperty } from './property';
import { QomObject } from './qom-object';
import { checkSystem } from './slots';
import { stateOf } from './state';
import type { ObjectState } from './state';
import type { System } from './system';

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
