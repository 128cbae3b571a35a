// Reference counting. An object is held by its creator or its parent, by strong links and by `ref()`.
// When the last of these goes it is finalized: its properties, children and links are released, and then
// its `finalize` hook runs. Every step runs even if an earlier one throws.
import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import { stateOf, structure, type HeldLink, type ObjectState } from '../core/state';
import { unindexStep } from '../paths/name-index';
import { forgetName, removeProperty } from './own-properties';

/**
 * Finalizing an object releases the targets of its links, which may finalize those in turn. So that a
 * long chain cannot overflow the stack, targets deeper than this are queued for the outermost call.
 */
const MAX_NESTED_LINKS = 32;

let nesting = 0;
const queuedReleases: ObjectState[] = [];
/** The objects whose `unparent` hook is running, which a second `unparent()` must leave alone. */
const leaving: ObjectState[] = [];

/**
 * Takes a reference, which keeps the object alive until a matching `unref`. Returns the object.
 * QEMU: `object_ref`.
 */
export function ref<T extends object>(object: T): T {
  const state = stateOf(object);
  retain(state);
  state.userRefs++;
  return object;
}

/**
 * Drops a reference from `ref` or `create`. At the last one, the object is finalized. QEMU:
 * `object_unref`.
 */
export function unref(object: object): void {
  const state = stateOf(object);
  if (state.userRefs > 0) state.userRefs--;
  else if (state.creatorRef === 'held' && state.life === 'alive') state.creatorRef = 'dropped';
  else {
    const why = state.parent
      ? 'The reference from create() passed to its parent, so call unparent() instead.'
      : 'Its other references belong to the library, so remove this call.';
    throw new QomError('unbalanced-unref', `One unref() too many on ${state.label()}. ${why}`);
  }
  release(state);
}

/**
 * Takes an object from its parent, which finalizes it unless something else holds it. QEMU:
 * `object_unparent`.
 */
export function unparent(object: object): void {
  detach(stateOf(object));
}

export function refuseIfDying(state: ObjectState): void {
  if (state.life !== 'finalizing') return;
  throw new QomError(
    'finalized',
    `This '${state.type.name}' is being finalized, so nothing can take hold of it. ` +
      'Take the reference before its last one goes.',
  );
}

/** Takes a reference for the library itself, which a user's `unref()` cannot drop. */
export function retain(state: ObjectState): void {
  refuseIfDying(state);
  state.refs++;
}

export function release(state: ObjectState): void {
  if (--state.refs === 0) finalize(state);
  else if (!state.parent) state.device?.released?.();
}

/** Drops the reference from `create`, unless it has gone already. */
export function dropCreatorRef(state: ObjectState): void {
  if (state.life !== 'alive' || state.creatorRef !== 'held') return;
  state.creatorRef = 'dropped';
  release(state);
}

/** Does the work of `unparent`. */
export function detach(state: ObjectState): void {
  const { parent } = state;
  if (!parent || leaving.includes(state)) return;
  const failures = new Failures();
  leaving.push(state);
  failures.attempt(() => state.object['unparent']());
  failures.attempt(() => state.device?.unparented?.());
  leaving.pop();

  unindexStep(parent, state.name, state);
  parent.children!.delete(state.name);
  forgetName(parent, state.name);
  state.parent = undefined;
  if (state.creatorRef === 'passed') state.creatorRef = 'dropped';
  if (state.extras) state.extras.realizedByHand = false;
  structure.version++;
  try {
    release(state);
  } catch (error) {
    failures.add(error);
  }
  failures.throwIfAny();
}

/**
 * Takes back an `addChild` when a step is undone. A child that was created before the step began,
 * at `since`, survives: the reference from `create` returns to its creator.
 */
export function undoAdoption(child: ObjectState, since: number): void {
  if (child.createdAt < since && child.creatorRef === 'passed') {
    child.creatorRef = 'held';
    child.refs++;
  }
  detach(child);
}

/**
 * Records that a link now points to `target`, and lets go of its previous target. A strong link
 * takes a reference; a weak one is noted on the target, so that it can be emptied when that is
 * finalized.
 */
export function holdTarget(
  owner: ObjectState,
  link: HeldLink,
  target: ObjectState | undefined,
): void {
  const previous = owner.extras?.links?.get(link);
  if (previous === target) return;
  const links = (owner.ensureExtras().links ??= new Map<HeldLink, ObjectState>());
  if (!target) links.delete(link);
  else {
    links.set(link, target);
    if (link.strong) target.refs++;
    else watchersOf(target, link).add(owner);
  }
  if (!previous) return;
  if (!link.strong) stopWatching(previous, link, owner);
  else if (nesting < MAX_NESTED_LINKS) release(previous);
  else queuedReleases.push(previous);
}

function watchersOf(target: ObjectState, link: HeldLink): Set<ObjectState> {
  const watchers = (target.ensureExtras().watchers ??= new Map<HeldLink, Set<ObjectState>>());
  if (!watchers.has(link)) watchers.set(link, new Set());
  return watchers.get(link)!;
}

function stopWatching(target: ObjectState, link: HeldLink, owner: ObjectState): void {
  const owners = watchersOf(target, link);
  owners.delete(owner);
  if (owners.size === 0) target.ensureExtras().watchers!.delete(link);
}

/**
 * Has `stop` called once, when the object is next unrealized or is finalized. Returns a function
 * that cancels the call.
 */
export function whenStopped(state: ObjectState, stop: () => void): () => void {
  const activities = (state.ensureExtras().activities ??= new Set());
  activities.add(stop);
  return () => void activities.delete(stop);
}

/** Runs the callbacks that `whenStopped` was given for this object. */
export function stopActivities({ extras }: ObjectState, failures: Failures): void {
  for (const stop of [...(extras?.activities ?? [])]) {
    if (extras!.activities!.delete(stop)) failures.attempt(stop);
  }
}

/** Ends an object, whatever still refers to it. */
export function finalize(state: ObjectState): void {
  if (state.life === 'finalizing' || state.life === 'finalized') return;
  const { device, reset, extras, children, classState } = state;
  if (device || reset || extras || children || classState.hasFinalize) {
    dismantle(state, { runsHook: true });
  } else state.life = 'finalized';
}

/** Ends an object whose constructor threw, and whose `finalize` hook would find fields missing. */
export function finalizeWithoutHook(state: ObjectState): void {
  if (state.life === 'constructing') dismantle(state, { runsHook: false });
}

function dismantle(state: ObjectState, { runsHook }: { runsHook: boolean }): void {
  state.life = 'finalizing';
  const failures = new Failures();
  nesting++;
  if (state.device) failures.attempt(() => state.device?.finalizing?.());
  if (state.reset) failures.attempt(() => state.reset?.finalizing?.());
  if (state.extras || state.children) releaseProperties(state, failures);
  try {
    if (runsHook && state.classState.hasFinalize) state.object['finalize']();
  } catch (error) {
    failures.add(error);
  }
  // The hook may have added properties or children.
  if (state.extras || state.children) releaseProperties(state, failures);
  // These go last, since the hook may still use them, or drop them itself.
  for (const replaced of state.extras?.replacedChildren?.splice(0) ?? []) {
    failures.attempt(() => dropCreatorRef(replaced));
  }
  state.life = 'finalized';
  while (nesting === 1 && queuedReleases.length > 0)
    failures.attempt(() => release(queuedReleases.pop()!));
  nesting--;
  failures.throwIfAny();
}

function releaseProperties(state: ObjectState, failures: Failures): void {
  const { extras } = state;
  if (extras?.activities) stopActivities(state, failures);
  for (const [link, owners] of extras?.watchers ?? []) {
    for (const owner of owners) {
      owner.extras!.links!.delete(link);
      failures.attempt(() => link.forget(owner, state));
    }
  }
  extras?.watchers?.clear();
  for (const property of extras?.properties?.values() ?? []) {
    failures.attempt(() => removeProperty(state, property));
  }
  for (const child of state.children?.values() ?? []) {
    try {
      detach(child);
    } catch (error) {
      failures.add(error);
    }
  }
  for (const link of state.extras?.links?.keys() ?? []) {
    failures.attempt(() => holdTarget(state, link, undefined));
  }
}
