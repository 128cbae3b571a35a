import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import { parts } from '../../type/parts';
import { freeName, removeProperty } from './own-properties';
import { stateOf, structure } from '../core/state';
import type { HeldLink, ObjectState } from '../core/state';

declare module '../../type/parts' {
  interface Parts {
    stopActivities: typeof stopActivities;
  }
}

/** Beyond this many nested finalizations, links wait their turn: a chain may be any length. */
const MAX_NESTED_LINKS = 32;

let nesting = 0;
const waiting: ObjectState[] = [];
const leaving: ObjectState[] = [];

/** Takes a reference, which keeps the object alive until a matching `unref`. Returns the object. */
export function ref<T extends object>(object: T): T {
  const state = stateOf(object);
  retain(state);
  state.userRefs++;
  return object;
}

/** Drops a reference from `ref` or `create`. At the last one, the object is finalized. */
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

/** Takes an object from its parent, which finalizes it unless something else holds it. */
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

export function retain(state: ObjectState): void {
  refuseIfDying(state);
  state.refs++;
}

export function release(state: ObjectState): void {
  if (--state.refs === 0) finalize(state, true);
}

/** Drops the reference from `create`, unless it has gone already. */
export function dropCreatorRef(state: ObjectState): void {
  if (state.life !== 'alive' || state.creatorRef !== 'held') return;
  state.creatorRef = 'dropped';
  release(state);
}

export function detach(state: ObjectState): void {
  const { parent } = state;
  if (!parent || leaving.includes(state)) return;
  const failures = new Failures();
  leaving.push(state);
  failures.attempt(() => state.object['unparent']());
  failures.attempt(() => state.device?.unparented?.());
  leaving.pop();

  parts.unindexStep?.(parent, state.name, state);
  parent.children!.delete(state.name);
  freeName(parent, state.name);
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

/** Undoes an adoption. A child older than `since` was only lent, and its maker holds it again. */
export function undoAdoption(child: ObjectState, since: number): void {
  if (child.createdAt < since && child.creatorRef === 'passed') {
    child.creatorRef = 'held';
    child.refs++;
  }
  detach(child);
}

/** Notes what the runtime has put in a link, and lets go of what it put there before. */
export function holdTarget(
  owner: ObjectState,
  link: HeldLink,
  target: ObjectState | undefined,
): void {
  const previous = owner.extras?.links?.get(link);
  if (previous === target) return;
  const links = (owner.more.links ??= new Map<HeldLink, ObjectState>());
  if (!target) links.delete(link);
  else {
    links.set(link, target);
    if (link.strong) target.refs++;
    else watchersOf(target, link).add(owner);
  }
  if (!previous) return;
  if (!link.strong) stopWatching(previous, link, owner);
  else if (nesting < MAX_NESTED_LINKS) release(previous);
  else waiting.push(previous);
}

function watchersOf(target: ObjectState, link: HeldLink): Set<ObjectState> {
  const watchers = (target.more.watchers ??= new Map<HeldLink, Set<ObjectState>>());
  if (!watchers.has(link)) watchers.set(link, new Set());
  return watchers.get(link)!;
}

function stopWatching(target: ObjectState, link: HeldLink, owner: ObjectState): void {
  const owners = watchersOf(target, link);
  owners.delete(owner);
  if (owners.size === 0) target.more.watchers!.delete(link);
}

/** Has `stop` called once, when the object is next unrealized or else finalized. Returns a remover. */
export function whenStopped(state: ObjectState, stop: () => void): () => void {
  parts.stopActivities = stopActivities;
  const activities = (state.more.activities ??= new Set());
  activities.add(stop);
  return () => void activities.delete(stop);
}

export function stopActivities({ extras }: ObjectState, failures: Failures): void {
  for (const stop of [...(extras?.activities ?? [])]) {
    if (extras!.activities!.delete(stop)) failures.attempt(stop);
  }
}

/** Ends an object, whatever still refers to it. Its hook runs only if its constructor finished. */
export function finalize(state: ObjectState, runsHook: boolean): void {
  if (state.life === 'finalizing' || state.life === 'finalized') return;
  const { device, reset, extras, children, plan } = state;
  if (device || reset || extras || children || plan.hasFinalize) dismantle(state, runsHook);
  else state.life = 'finalized';
}

function dismantle(state: ObjectState, runsHook: boolean): void {
  state.life = 'finalizing';
  const failures = new Failures();
  nesting++;
  if (state.device) failures.attempt(() => state.device?.finalizing?.());
  if (state.reset) failures.attempt(() => state.reset?.finalizing?.());
  if (state.extras || state.children) releaseProperties(state, failures);
  try {
    if (runsHook && state.plan.hasFinalize) state.object['finalize']();
  } catch (error) {
    failures.add(error);
  }
  // The hook may have added more.
  if (state.extras || state.children) releaseProperties(state, failures);
  state.life = 'finalized';
  while (nesting === 1 && waiting.length > 0) failures.attempt(() => release(waiting.pop()!));
  nesting--;
  failures.throwIfAny();
}

function releaseProperties(state: ObjectState, failures: Failures): void {
  const { extras } = state;
  if (extras?.activities) parts.stopActivities!(state, failures);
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
