// The composition tree: each object has at most one parent, which owns it and gives it its path.
import { checkOptions } from '../../base/arguments';
import { QomError } from '../../base/error';
import { MAX_DEPTH } from '../../type/registry/class-init';
import { isRecording, record } from '../core/journal';
import type { QomObject } from '../core/qom-object';
import { nextSerial, stateOf, structure, walkTree, type ObjectState } from '../core/state';
import { indexStep } from '../paths/name-index';
import { refuseIfDying, undoAdoption } from './lifetime';
import { claimName } from './own-properties';

/** Throws if `child` may not join `parent`. `refusal` gives the opening words of the message. */
type AdoptionCheck = (parent: ObjectState, child: ObjectState, refusal: () => string) => void;

const adoptionChecks: AdoptionCheck[] = [];

/** Lets a higher layer refuse a new child by a rule of its own. */
export function addAdoptionCheck(check: AdoptionCheck): void {
  adoptionChecks.push(check);
}

/**
 * Makes `child` part of `parent`, which takes over the reference from `create`. `name[*]` takes the
 * lowest free index. Returns the child. QEMU: `object_property_add_child`.
 */
export function addChild<T extends object>(
  parent: object,
  name: string,
  child: T,
  options: { readonly realize?: boolean } = {},
): T {
  checkOptions(options, ['realize'], 'addChild');
  attach(stateOf(parent), name, stateOf(child), options.realize);
  return child;
}

/** Does the work of `addChild`. The child moves to its parent's system. */
export function attach(
  parent: ObjectState,
  name: string,
  child: ObjectState,
  realize = true,
): void {
  checkAdoption(parent, child);
  const claimed = claimName(parent, name);
  if (child.creatorRef === 'held') child.creatorRef = 'passed';
  else child.refs++;
  child.parent = parent;
  child.name = claimed;
  const adoptedAt = (child.adoptedAt = nextSerial());
  if (!realize) child.ensureExtras().realizedByHand = true;
  (parent.children ??= new Map()).set(claimed, child);
  if (child.system !== parent.system) walkTree(child, (each) => (each.system = parent.system));
  indexStep(parent, claimed, child);
  structure.version++;
  // A child added by a constructor needs no undo, since a failed create ends the parent too.
  if (!isRecording() || parent.life === 'constructing') return;
  record((since) => {
    if (child.parent === parent && child.adoptedAt === adoptedAt) undoAdoption(child, since);
  });
}

function checkAdoption(parent: ObjectState, child: ObjectState): void {
  // stateOf throws if a hook has finalized either object since the caller looked.
  stateOf(parent.object);
  refuseIfDying(stateOf(child.object));
  const refusal = (): string => `Cannot make ${child.label()} a child of ${parent.label()}`;
  let depth = 1;
  for (let at: ObjectState | undefined = parent; at; at = at.parent) {
    if (at === child) {
      throw new QomError('cycle', `${refusal()}: it would contain itself. Use a link instead.`);
    }
    if (at.parent) depth++;
  }
  if (child.parent) {
    throw new QomError(
      'already-parented',
      `${refusal()}: it has a parent already. Use a link to share it; to move it, ref() and ` +
        'unparent() it first.',
    );
  }
  for (const check of adoptionChecks) check(parent, child, refusal);
  if (child.object === child.system.root || child.object === child.system.internalRoot) {
    throw new QomError('already-parented', `${refusal()}: it is a system's root. Use a link.`);
  }
  if (depth + heightOf(child) > MAX_DEPTH) {
    throw new QomError(
      'too-deep',
      `Cannot add this '${child.type.name}' to a '${parent.type.name}': a tree can have at most ${MAX_DEPTH} levels. ` +
        'Make it flatter, or chain the objects with links.',
    );
  }
}

function heightOf({ children }: ObjectState): number {
  let height = 0;
  if (children)
    for (const child of children.values()) height = Math.max(height, heightOf(child) + 1);
  return height;
}

/**
 * The canonical path, or `undefined` for an object that is not below its system's root. QEMU:
 * `object_get_canonical_path`.
 */
export function pathOf(object: object): string | undefined {
  return stateOf(object).path();
}

/** The name that an object has in its parent. QEMU: `object_get_canonical_path_component`. */
export function nameOf(object: object): string | undefined {
  const { parent, name } = stateOf(object);
  return parent && name;
}

/** The object that this one is a child of. QEMU: `Object.parent`. */
export function parentOf(object: object): QomObject | undefined {
  return stateOf(object).parent?.object;
}

/** An object's children, oldest first. QEMU: `object_child_foreach`. */
export function childrenOf(object: object): QomObject[] {
  return Array.from(stateOf(object).children?.values() ?? [], (child) => child.object);
}

/**
 * Goes through all the objects below this one, each before its own children. To stop early, leave
 * the loop. An object that the loop removes is not visited. QEMU: `object_child_foreach_recursive`.
 */
export function descendantsOf(object: object): IterableIterator<QomObject> {
  return below(stateOf(object));
}

function* below(parent: ObjectState): Generator<QomObject, void> {
  for (const child of [...(parent.children?.values() ?? [])]) {
    if (child.parent === parent) yield child.object;
    if (child.parent === parent) yield* below(child);
  }
}
