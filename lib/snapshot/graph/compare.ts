// Questions about a saved value and all that it holds.
import { factsOf } from '../classes/class-facts';
import { bytesOf, isBuffer, isView } from './bytes';
import {
  CONTAINERS,
  fieldsOf,
  isObject,
  itemsOf,
  measureOf,
  qomStateOf,
  shapeOf,
} from './contents';
import type { SavedGraph } from './read-graph';

type Notes = SavedGraph['notes'];

export function savedClassName(saved: object, notes: Notes): string {
  const note = notes.get(saved);
  return note?.is === 'data' ? note.class.name : factsOf(saved).name;
}

/** Whether a live value is an object of the saved one's shape and class. */
export function isSameClass(saved: object, live: unknown, notes: Notes): live is object {
  if (!isObject(live) || shapeOf(live) !== shapeOf(saved)) return false;
  return factsOf(live).name === savedClassName(saved, notes);
}

const heldBy = (value: object): unknown[] => [
  ...[...fieldsOf(value)].flat(),
  ...itemsOf(value).flat(),
];

/** Whether a live value holds just what the saved one does. `deep: false` skips inner objects. */
export function isEqual(saved: unknown, live: unknown, notes: Notes, deep = true): boolean {
  const seen = new Map<unknown, unknown>();
  const queue: [unknown, unknown][] = [[saved, live]];
  for (const [left, right] of queue) {
    if (Object.is(left, right)) continue;
    const note = notes.get(left);
    if (typeof left === 'symbol') {
      if (typeof right !== 'symbol' || (right.description ?? '') !== left.description) return false;
    } else if (note?.is === 'function') {
      if (typeof right !== 'function' || right.name !== note.name) return false;
    } else if (!isObject(left) || qomStateOf(left)) return false;
    else if (!deep && left !== saved) {
      if (!isObject(right)) return false;
    } else if (seen.has(left)) {
      if (seen.get(left) !== right) return false;
    } else {
      if ((note && note.is !== 'data') || !isSameClass(left, right, notes)) return false;
      seen.set(left, right);
      const shape = shapeOf(left);
      if (isView(shape) || isBuffer(shape)) {
        const [ours, theirs] = [bytesOf(left), bytesOf(right)];
        if (ours.length !== theirs.length || ours.some((byte, at) => byte !== theirs[at]))
          return false;
        continue;
      }
      const [ours, theirs] = [heldBy(left), heldBy(right)];
      if (ours.length !== theirs.length || !Object.is(measureOf(left), measureOf(right)))
        return false;
      ours.forEach((each, at) => queue.push([each, theirs[at]]));
    }
  }
  return true;
}

/** Whether a copy would be whole: the value holds no code or timer, short of what `isSettled`. */
export function isOnlyData(
  saved: object,
  notes: Notes,
  isSettled: (value: object) => boolean,
): boolean {
  const found = new Set([saved]);
  for (const value of found) {
    if ((notes.get(value)?.is ?? 'data') !== 'data') return false;
    if (!CONTAINERS.has(shapeOf(value))) continue;
    for (const each of heldBy(value)) {
      if (isObject(each) && !qomStateOf(each) && !isSettled(each)) found.add(each);
    }
  }
  return true;
}
