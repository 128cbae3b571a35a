import { stateOf } from '../object/state';
import { System } from '../object/system';

/** The system itself, or the one that an object is in. */
export function systemAt(systemOrObject: object): System {
  return systemOrObject instanceof System ? systemOrObject : stateOf(systemOrObject).system;
}
