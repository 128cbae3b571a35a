import { systemSlot } from '../object/core/slots';
import { stateOf } from '../object/core/state';
import type { Attachment, ObjectState } from '../object/core/state';
import { show } from '../base/arguments';
import { MAX_DEPTH } from '../type/registry/class-init';
import { QomError } from '../base/error';
import { peekRecord } from '../type/core/instance';
import { resettableType } from './resettable';
import type { Resettable } from './resettable';

/** Where the device layer puts a device, bus or machine in the order of reset. */
export interface ResetPlacement extends Attachment {
  readonly role: 'device' | 'bus' | 'machine';
  /** An unrealized device, which does not reset with what is around it. */
  readonly dormant: boolean;
  /** The bus that resets this device. The system bus leaves that to the composition tree. */
  readonly resetBus: ObjectState | undefined;
  /** The devices that this bus resets, newest first. */
  resetMembers(): ObjectState[];
}

interface CatchAll {
  /** Resets whatever has no resettable ancestor: the machine, or until there is one the system bus. */
  owner: ObjectState | undefined;
  /** Stands for `owner`. */
  systemBus: ObjectState | undefined;
  /** The tops of detached trees that have devices on the system bus. */
  detachedTops(): Iterable<ObjectState>;
}

export const catchAllOf = systemSlot((): CatchAll => ({
  owner: undefined,
  systemBus: undefined,
  detachedTops: () => [],
}));

export const isolated = new WeakSet<ObjectState>();

function placementOf(state: ObjectState): ResetPlacement | undefined {
  return state.device as ResetPlacement | undefined;
}

export function isDormant(state: ObjectState): boolean {
  return placementOf(state)?.dormant === true;
}

/** A device joins a running reset as it is realized. All else waits until a device joins it. */
export function joinsLate(state: ObjectState): boolean {
  const isTop = state === catchAllOf(state.system).owner;
  return !isTop && !state.finalized && placementOf(state)?.role !== 'device';
}

export function requireResettable(state: ObjectState): ObjectState {
  if (state.type.conformsTo(resettableType)) return state;
  throw new QomError(
    'not-resettable',
    `Cannot reset ${state.label()}: type '${state.type.name}' is not resettable. Extend Device, ` +
      'or add { interfaces: [Resettable] }.',
  );
}

/** What resets with an object, in order: its parts, its buses, its devices, and those it names. */
export function resetChildrenOf(state: ObjectState): ObjectState[] {
  const search = new Search(state);
  search.below(state, false);
  const catchAll = catchAllOf(state.system);
  if (catchAll.owner === state) {
    search.below(stateOf(state.system.root), false);
    for (const top of catchAll.detachedTops()) search.consider(top, false);
  }
  const isBus = (each: ObjectState): number => Number(placementOf(each)?.role === 'bus');
  const children = search.found.sort((a, b) => isBus(a) - isBus(b) || b.adoptedAt - a.adoptedAt);
  for (const member of liveMembersOf(state)) children.push(member);
  const named = (state.object as Resettable).resetChildren?.();
  return named ? [...new Set([...children, ...namedChildren(state, named)])] : children;
}

function liveMembersOf(state: ObjectState): ObjectState[] {
  const members = placementOf(state)?.resetMembers() ?? [];
  return members.filter((member) => !isolated.has(member) && !isDormant(member));
}

/** Finds the nearest resettable objects below one in the composition tree. */
class Search {
  readonly found: ObjectState[] = [];
  private readonly origin: ObjectState;

  constructor(origin: ObjectState) {
    this.origin = origin;
  }

  below({ children }: ObjectState, onlyRealized: boolean): void {
    if (children) for (const child of children.values()) this.consider(child, onlyRealized);
  }

  consider(state: ObjectState, onlyRealized: boolean): void {
    const placement = placementOf(state);
    if (state === this.origin || placement?.resetBus || isolated.has(state)) return;
    // An unrealized device is passed over, but a realized one inside it must not be forgotten.
    const asleep = isAsleep(state, this.origin);
    const counts = onlyRealized
      ? placement?.role === 'device' || liveMembersOf(state).length > 0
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
    return isAsleep(state, owner) ? [] : [requireResettable(state)];
  });
}

/** An unrealized device resets only with another one, which somebody has asked for by name. */
function isAsleep(state: ObjectState, origin: ObjectState): boolean {
  return isDormant(state) && !isDormant(origin);
}

/** An object's bus if that resets it, or else its parent. */
export function ownerOf(state: ObjectState): ObjectState | undefined {
  return placementOf(state)?.resetBus ?? state.parent;
}

/** What a realized device resets with: the inverse of `resetChildrenOf`, but for named children. */
export function resetParentOf(
  device: ObjectState,
  owner = ownerOf(device),
): ObjectState | undefined {
  if (isolated.has(device)) return undefined;
  let nearest: ObjectState | undefined;
  // Bounded, since unrealized devices can form a ring of parents and buses.
  for (let at = owner, steps = 0; at && steps < 2 * MAX_DEPTH; at = ownerOf(at), steps++) {
    const placement = placementOf(at);
    if (placement?.role === 'bus' && at === owner) return at;
    if (placement?.dormant) nearest = undefined;
    else if (at.type.conformsTo(resettableType)) nearest ??= at;
    if (isolated.has(at)) return nearest;
    if (placement && !placement.dormant && placement.role !== 'bus') break;
  }
  return nearest ?? catchAllOf(device.system).owner;
}
