import { afterCleanUp } from '../../base/failures';
import { readyType } from '../../type/registry/class-init';
import { findProperty } from '../core/find-property';
import { unrecorded } from '../core/journal';
import type { QomObject } from '../core/qom-object';
import { checkSystem } from '../core/slots';
import { stateOf, type ObjectState } from '../core/state';
import { stepsOf } from '../paths/find-path';
import { Container, type System } from '../system/system';
import { detach } from '../tree/lifetime';
import { build } from './build';

/** Adds a container. No failed step removes it, since other objects may have come to use it. */
export function makeContainer(system: System, parent?: ObjectState, name?: string): ObjectState {
  return unrecorded(() => build(readyType(Container), system, { parent, name }));
}

/**
 * The object at an absolute path, with a container made for each step that is missing. QEMU:
 * `container_get`.
 */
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
