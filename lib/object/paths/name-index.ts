// A partial path such as `uart/clock` may start anywhere in the tree. So that resolving one need not
// visit every object, each system has an index from a name to the objects with such a child or link.
import { systemSlot } from '../core/slots';
import { stateOf, walkTree, type ObjectState, type SystemState } from '../core/state';

type Index = Map<string, Set<ObjectState>>;

// The index is built for a system's first partial path, so a program that uses none pays nothing.
const slotOf = systemSlot((): { index: Index | undefined } => ({ index: undefined }));

/** The objects from which a partial path that starts with `name` might resolve. */
export function objectsWithStep(system: SystemState, name: string): Iterable<ObjectState> {
  const slot = slotOf(system);
  if (!slot.index) {
    slot.index = new Map();
    updateTree(slot.index, stateOf(system.root), add);
  }
  return slot.index.get(name) ?? [];
}

/** Notes that `owner` has gained a link, or the `child` and all below it, under `name`. */
export function indexStep(owner: ObjectState, name: string, child?: ObjectState): void {
  update(owner, name, child, add);
}

/** The reverse of `indexStep`. */
export function unindexStep(owner: ObjectState, name: string, child?: ObjectState): void {
  update(owner, name, child, remove);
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
    for (const properties of [owner.classState.properties, owner.extras?.properties]) {
      for (const { name, resolve } of properties?.values() ?? [])
        if (resolve) edit(index, name, owner);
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
