import { stateOf, walkTree } from '../../object/core/state';
import type { ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { messageOf } from '../../base/error';
import type { ObjectId, Reading } from '../model';

export type ObjectIds = ReadonlyMap<ObjectState | undefined, ObjectId>;

/** Every object in the tree, parents first. */
export function listObjects(system: System): ObjectState[] {
  const states: ObjectState[] = [];
  walkTree(stateOf(system.root), (state) => states.push(state));
  return states;
}

/** A list that holds equal entries once. */
export class SharedTable<Entry> {
  readonly entries: Entry[] = [];
  private readonly positions = new Map<string, number>();

  positionOf(entry: Entry): number {
    const key = JSON.stringify(entry);
    if (!this.positions.has(key)) this.positions.set(key, this.entries.push(entry) - 1);
    return this.positions.get(key)!;
  }
}

export function failedReading(error: unknown): Reading {
  return { error: messageOf(error) };
}
