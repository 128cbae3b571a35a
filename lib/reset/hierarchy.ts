// Decides which objects reset together. A device on a bus resets with that bus. Any other object, a
// device on the system bus too, resets with its nearest resettable ancestor, or else the machine.

import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { systemSlot } from '../object/core/slots';
import { stateOf, type Attachment, type ObjectState } from '../object/core/state';
import { peekRecord } from '../type/core/instance';
import { MAX_DEPTH } from '../type/registry/class-init';
import { resettableType, type Resettable } from './resettable';

/** What reset needs to know of a device, bus or machine. lib/device implements it. */
export interface DeviceResetInfo extends Attachment {
  readonly role: 'device' | 'bus' | 'machine';
  /** True for an unrealized device, which the resets of other objects skip. */
  readonly dormant: boolean;
  /** The bus that resets this device. It is undefined for a device on the system bus. */
  readonly resetBus: ObjectState | undefined;
  /** The devices that this bus resets, newest first. */
  resetMembers(): ObjectState[];
}

interface ResetRoot {
  /** Resets all that has no resettable ancestor. It is the machine, or else the system bus. */
  owner: ObjectState | undefined;
  /** A reset of the system bus is redirected to `owner`. */
  systemBus: ObjectState | undefined;
  /** The tops of detached trees that have devices on the system bus. */
  detachedTops(): Iterable<ObjectState>;
}

export const resetRootOf = systemSlot((): ResetRoot => ({
  owner: undefined,
  systemBus: undefined,
  detachedTops: () => [],
}));

export const isolated = new WeakSet<ObjectState>();

function deviceInfoOf(state: ObjectState): DeviceResetInfo | undefined {
  return state.device as DeviceResetInfo | undefined;
}

export function isDormant(state: ObjectState): boolean {
  return deviceInfoOf(state)?.dormant === true;
}

/**
 * Whether an object that is added during a reset stays out of it until a device is realized below
 * it. That holds for buses and plain objects, but not for devices or the reset root.
 */
export function joinsLate(state: ObjectState): boolean {
  const isTop = state === resetRootOf(state.system).owner;
  return !isTop && !state.finalized && deviceInfoOf(state)?.role !== 'device';
}

export function requireResettable(state: ObjectState): ObjectState {
  if (state.type.conformsTo(resettableType)) return state;
  throw new QomError(
    'not-resettable',
    `Cannot reset ${state.label()}: type '${state.type.name}' is not resettable. Extend Device, ` +
      'or add { interfaces: [Resettable] }.',
  );
}

/**
 * What resets with an object, in order: its children, its buses, the devices on it, and those that
 * its `resetChildren()` gives.
 */
export function resetChildrenOf(state: ObjectState): ObjectState[] {
  const search = new ChildSearch(state);
  search.below(state, false);
  const resetRoot = resetRootOf(state.system);
  if (resetRoot.owner === state) {
    search.below(stateOf(state.system.root), false);
    for (const top of resetRoot.detachedTops()) search.consider(top, false);
  }
  const isBus = (each: ObjectState): number => Number(deviceInfoOf(each)?.role === 'bus');
  const children = search.found.sort((a, b) => isBus(a) - isBus(b) || b.adoptedAt - a.adoptedAt);
  for (const member of liveMembersOf(state)) children.push(member);
  const named = (state.object as Resettable).resetChildren?.();
  return named ? [...new Set([...children, ...namedChildren(state, named)])] : children;
}

function liveMembersOf(state: ObjectState): ObjectState[] {
  const members = deviceInfoOf(state)?.resetMembers() ?? [];
  return members.filter((member) => !isolated.has(member) && !isDormant(member));
}

/** Finds the nearest resettable objects below one in the composition tree. */
class ChildSearch {
  readonly found: ObjectState[] = [];

  constructor(private readonly origin: ObjectState) {}

  below({ children }: ObjectState, onlyRealized: boolean): void {
    if (children) for (const child of children.values()) this.consider(child, onlyRealized);
  }

  consider(state: ObjectState, onlyRealized: boolean): void {
    const info = deviceInfoOf(state);
    if (state === this.origin || info?.resetBus || isolated.has(state)) return;
    // An unrealized device is passed over, but a realized one inside it must not be forgotten.
    const asleep = isSkipped(state, this.origin);
    const counts = onlyRealized
      ? info?.role === 'device' || liveMembersOf(state).length > 0
      : state.type.conformsTo(resettableType);
    if (counts && !asleep) this.found.push(state);
    else this.below(state, onlyRealized || asleep);
  }
}

function namedChildren(owner: ObjectState, named: Iterable<object | undefined>): ObjectState[] {
  const refusal = (value: unknown): QomError =>
    new QomError(
      'not-an-object',
      `resetChildren() of ${owner.label()} must give a list of QOM objects, but gave ${show(value)}.`,
    );
  if (typeof named[Symbol.iterator] !== 'function') throw refusal(named);
  return [...named].flatMap((object) => {
    const state = peekRecord(object) as ObjectState | undefined;
    if (object === undefined || state?.finalized) return [];
    if (!state) throw refusal(object);
    return isSkipped(state, owner) ? [] : [requireResettable(state)];
  });
}

/** An unrealized device is skipped, unless the reset comes from an unrealized device too. */
function isSkipped(state: ObjectState, origin: ObjectState): boolean {
  return isDormant(state) && !isDormant(origin);
}

/** An object's bus if that resets it, or else its parent. */
export function ownerOf(state: ObjectState): ObjectState | undefined {
  return deviceInfoOf(state)?.resetBus ?? state.parent;
}

/** The object that resets a realized device. Lists from `resetChildren()` are not consulted. */
export function resetParentOf(
  device: ObjectState,
  owner = ownerOf(device),
): ObjectState | undefined {
  if (isolated.has(device)) return undefined;
  let nearest: ObjectState | undefined;
  // Bounded, since unrealized devices can form a ring of parents and buses.
  for (let at = owner, steps = 0; at && steps < 2 * MAX_DEPTH; at = ownerOf(at), steps++) {
    const info = deviceInfoOf(at);
    if (info?.role === 'bus' && at === owner) return at;
    if (info?.dormant) nearest = undefined;
    else if (at.type.conformsTo(resettableType)) nearest ??= at;
    if (isolated.has(at)) return nearest;
    if (info && !info.dormant && info.role !== 'bus') break;
  }
  return nearest ?? resetRootOf(device.system).owner;
}
