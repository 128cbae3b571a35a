import { stateOf } from '../../object/core/state';
import { System } from '../../object/system/system';

/** The system itself, or the one that an object is in. */
export function systemAt(systemOrObject: object): System {
  return systemOrObject instanceof System ? systemOrObject : stateOf(systemOrObject).system;
}
