// Finds the live function, symbol or class that a snapshot describes, or says why there is none.
import { factsFor, factsOf } from '../classes/class-facts';
import { hashOf, textOf } from '../classes/source';
import type { Place } from './contents';
import type { Known } from './known';
import type { Note } from './read-graph';
import { mismatch } from './versions';

export const LIST_IT = 'List it in @snapshotClass({ constants }) on the class';

export function findFunction(
  saved: Note & { is: 'function' },
  live: unknown,
  place: Place,
  known: Known,
): unknown {
  const hasName = (it: unknown): boolean => typeof it === 'function' && it.name === saved.name;
  const isSame = (it: unknown): boolean => hasName(it) && hashOf(textOf(it)) === saved.hash;
  if (isSame(live)) return live;
  let found = known.leaves(place.owner, isSame);
  // After an edit or under another compiler the text differs, and only the name is left to go by.
  if (found.length === 0 && saved.build !== factsOf(place.owner.object).sourceHash) {
    found = hasName(live) ? [live] : saved.name ? known.leaves(place.owner, hasName) : [];
  }
  if (found.length === 1) return found[0];
  throw mismatch(
    place,
    `held ${saved.name ? `the function ${saved.name}` : 'a function'} that this machine does not, ` +
      `and code cannot be stored. ${LIST_IT}, store the choice as data, or mark the member @transient()`,
  );
}

export function findSymbol(
  saved: symbol,
  nearby: readonly unknown[],
  place: Place,
  known: Known,
): symbol {
  const fits = (it: unknown): boolean =>
    typeof it === 'symbol' && (it.description ?? '') === saved.description;
  const near = nearby.filter(fits);
  const found = near.length > 0 ? near : known.leaves(place.owner, fits);
  if (found.length === 1) return found[0] as symbol;
  throw mismatch(
    place,
    `held ${String(saved)}, which cannot be identified. ${LIST_IT}, with a description of its own`,
  );
}

/** The prototype for a helper object that must be made, which happens without its constructor. */
export function findPrototype(name: string, place: Place, known: Known): object | null {
  const [prototype, rival] = known.prototypes(place.owner, name);
  const held = `held an object of the class ${name}`;
  if (prototype === undefined) {
    throw mismatch(
      place,
      `${held}, and this machine has none to take the class from. Mark the class @snapshotClass(), ` +
        'or if it is a QOM type, create the object first',
    );
  }
  if (rival !== undefined) {
    throw mismatch(
      place,
      `${held}, but two classes have that name. Give each @snapshotClass({ name })`,
    );
  }
  const facts = factsFor(prototype);
  if (facts.hasPrivateFields || facts.accessors.length > 0 || facts.extends('QomObject')) {
    throw mismatch(
      place,
      `${held}, which only its constructor can make. Create it with the device, or use no #private ` +
        'field or accessor in it',
    );
  }
  return prototype;
}
