import { parts } from '../../type/parts';
import { systemSlot } from '../core/slots';
import { stateOf, walkTree } from '../core/state';
import type { ObjectState } from '../core/state';
import type { System } from '../system/system';

declare module '../../type/parts' {
  interface Parts {
    indexedOwners: typeof indexedOwners;
    /** Call once `owner` has the step `name`, which may lead to a `child`. */
    indexStep(owner: ObjectState, name: string, child?: ObjectState): void;
    /** Call when `owner` loses the step `name`. */
    unindexStep(owner: ObjectState, name: string, child?: ObjectState): void;
  }
}

/** For each name that a path can step through, the objects in the tree that have it. */
type Index = Map<string, Set<ObjectState>>;

// Built at a system's first partial path, so that programs which use none pay nothing.
const slotOf = systemSlot((): { index: Index | undefined } => ({ index: undefined }));

/** The objects from which a partial path that starts with `name` might resolve. */
function indexedOwners(system: System, name: string): Iterable<ObjectState> {
  const slot = slotOf(system);
  if (!slot.index) {
    slot.index = new Map();
    updateTree(slot.index, stateOf(system.root), add);
  }
  return slot.index.get(name) ?? [];
}

type Edit = (index: Index, name: string, owner: ObjectState) => void;

function update(
  owner: ObjectState,
  name: string,
  child: ObjectState | undefined,
  edit: Edit,
): void {
  const { index } = slotOf(owner.system);
  if (!index || !owner.isInTree()) return;
  edit(index, name, owner);
  if (child) updateTree(index, child, edit);
}

function updateTree(index: Index, top: ObjectState, edit: Edit): void {
  walkTree(top, (owner) => {
    for (const name of owner.children?.keys() ?? []) edit(index, name, owner);
    for (const link of owner.plan.links) edit(index, link.name, owner);
    for (const property of owner.extras?.properties?.values() ?? []) {
      if (property.resolve) edit(index, property.name, owner);
    }
  });
}

function add(index: Index, name: string, owner: ObjectState): void {
  const owners = index.get(name);
  if (owners) owners.add(owner);
  else index.set(name, new Set([owner]));
}

function remove(index: Index, name: string, owner: ObjectState): void {
  const owners = index.get(name);
  if (owners?.delete(owner) && owners.size === 0) index.delete(name);
}

parts.indexedOwners = indexedOwners;
parts.indexStep = (owner, name, child): void => update(owner, name, child, add);
parts.unindexStep = (owner, name, child): void => update(owner, name, child, remove);
