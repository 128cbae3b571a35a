// A fixture is a timer or counter that was made while its owner was constructed or realized. A
// machine that is built the same way has the same ones in the same order, so a snapshot can name
// one by its position, even if only a closure holds it.

import { isRecording } from '../../object/core/journal';
import { ObjectSlot } from '../../object/core/slots';
import type { ObjectState } from '../../object/core/state';
import { recordConnection } from '../common/connections';

const fixtures = new ObjectSlot<Map<object, number>>();

/** Remembers a new timer or counter if it is a fixture. One made by `realize` goes at unrealize. */
export function noteFixture(owner: ObjectState, made: object): void {
  if (owner.life !== 'constructing' && !isRecording()) return;
  const own = fixtures.get(owner) ?? new Map<object, number>();
  fixtures.set(owner, own.set(made, own.size));
  if (owner.life !== 'constructing') recordConnection(() => own.delete(made));
}

/** An object's fixtures, oldest first. */
export function fixturesOf(owner: ObjectState): object[] {
  return [...(fixtures.get(owner)?.keys() ?? [])];
}

/** Which fixture this is, and of how many. It is undefined for one that was made later. */
export function positionOf(
  owner: ObjectState,
  made: object,
): { index: number; of: number } | undefined {
  const own = fixtures.get(owner);
  return own?.has(made) ? { index: own.get(made)!, of: own.size } : undefined;
}
