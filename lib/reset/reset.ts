// Three-phase reset, after QEMU's Resettable interface (docs/devel/reset.rst). A reset covers an
// object and all that resets with it. Each of them runs `enter` (clear its own state), then each
// runs `hold` (drive its outputs), and on release each runs `exit`. Resets may overlap, so every
// object counts them, and runs its phases only for the first assertion and the last release.
//
// hierarchy.ts decides what resets with what, node.ts keeps the counts, phases.ts finds a type's
// methods and walk.ts runs them. system-reset.ts resets a whole machine.

import { show } from '../base/arguments';
import { asDeviceWork } from '../base/device-work';
import { QomError } from '../base/error';
import type { QomObject } from '../object/core/qom-object';
import { stateOf, structure, type ObjectState } from '../object/core/state';
import { declareEvents, isTraced, trace } from '../object/system/trace';
import {
  isDormant,
  isolated,
  joinsLate,
  requireResettable,
  resetParentOf,
  resetRootOf,
} from './hierarchy';
import { nodeOf, peekNode, type ResetNode } from './node';
import type { ResetType } from './resettable';
import { checkAssertion, refuseDuringEnter, Walk } from './walk';

/** An object is about to be put into reset, or let out, with all that resets with it. */
export interface ResetEvent {
  readonly object: QomObject;
  readonly action: 'assert' | 'release';
  readonly resetType: ResetType;
}

declare module '../object/system/trace' {
  interface TraceEvents {
    reset: ResetEvent;
  }
}
declareEvents('reset');

/**
 * Resets an object and all that resets with it: every enter method, every hold, then every exit.
 * QEMU: `resettable_reset`.
 */
export function reset(object: object, type: ResetType = 'cold'): void {
  pulse(targetOf(object, type, 'reset'), type);
}

/**
 * Runs the enter and hold phases, and keeps the object in reset until a matching `releaseReset`.
 * QEMU: `resettable_assert_reset`.
 */
export function assertReset(object: object, type: ResetType = 'cold'): void {
  const node = targetOf(object, type, 'reset');
  asDeviceWork(() => begin(node, type, 'asserted').failures.throwIfAny());
}

/**
 * Ends one `assertReset`. The exit phase runs on each object that nothing else holds in reset.
 * QEMU: `resettable_release_reset`.
 */
export function releaseReset(object: object, type: ResetType = 'cold'): void {
  const node = targetOf(object, type, 'release');
  if (node.asserted === 0) {
    throw new QomError(
      'unbalanced-release',
      `releaseReset() on ${node.state.label()} matches no assertReset() on it. ` +
        (node.count > 0
          ? 'Release the object that holds it in reset.'
          : 'Remove this call, or assert later: realize and unrealize both end a reset.'),
    );
  }
  asDeviceWork(() => end(new Walk(node, type), 'asserted'));
}

/** Whether an object is in reset. It is false in its exit phase. QEMU: `resettable_is_in_reset`. */
export function isInReset(object: object): boolean {
  return (peekNode(requireResettable(stateOf(object)))?.count ?? 0) > 0;
}

/** Makes an object its own reset domain: it no longer resets with its bus, parent or machine. */
export function isolateReset(object: object): void {
  isolated.add(requireResettable(stateOf(object)));
  structure.version++;
}

export function checkResetType(type: ResetType): void {
  if (typeof type === 'string' && type !== '') return;
  throw new QomError(
    'invalid-argument',
    `Expected a reset type such as 'cold', not ${show(type)}.`,
  );
}

export function targetOf(object: object, type: ResetType, verb: string): ResetNode {
  const state = requireResettable(stateOf(object));
  checkResetType(type);
  refuseDuringEnter(state.system, () => `${verb} ${(peekNode(state)?.shown ?? state).label()}`);
  const { owner, systemBus } = resetRootOf(state.system);
  return nodeOf(state === systemBus ? (owner ?? state) : state);
}

/** Emits the `reset` trace event, and returns whether anyone was listening. */
function announce({ top, type, failures }: Walk, action: ResetEvent['action']): boolean {
  const { object, system } = top.shown;
  if (!isTraced(system, 'reset')) return false;
  failures.attempt(() => trace(system, 'reset', { object, action, resetType: type }));
  return true;
}

function begin(node: ResetNode, type: ResetType, cause: 'asserted' | 'pulses'): Walk {
  checkAssertion(node, 1);
  const walk = new Walk(node, type);
  // A listener may change the tree.
  if (announce(walk, 'assert')) checkAssertion(node, 1);
  node[cause]++;
  walk.assert();
  return walk;
}

function end(walk: Walk, cause: 'asserted' | 'pulses'): void {
  const { top } = walk;
  // A phase method or a listener may unrealize the object, which ends its resets.
  if (top[cause] > 0) announce(walk, 'release');
  if (top[cause] > 0) {
    top[cause]--;
    walk.release();
  }
  walk.failures.throwIfAny();
}

/** Asserts a reset and releases it, calling `meanwhile` between the hold and exit phases. */
export function pulse(node: ResetNode, type: ResetType, meanwhile?: () => void): void {
  asDeviceWork(() => {
    const walk = begin(node, type, 'pulses');
    if (meanwhile) walk.failures.attempt(meanwhile);
    end(walk, 'pulses');
  });
}

/** Puts a newly realized device into any reset that its reset parent, `to`, is in. */
export function joinResetParent(device: ObjectState, to: ObjectState | undefined): void {
  const parent = peekNode(to);
  if (parent?.count) {
    const walk = new Walk(nodeOf(device), 'cold');
    if (walk.top.parents.includes(parent)) asDeviceWork(() => walk.runPendingHolds());
    else {
      checkAssertion(walk.top, parent.count, parent);
      parent.addChild(walk.top);
      asDeviceWork(() => walk.assert(parent.count));
    }
    walk.failures.throwIfAny();
  }
  joinIfLate(to);
}

/** Pulls a bus or plain object that was added during a reset into that reset. */
function joinIfLate(state: ObjectState | undefined): void {
  if (state && joinsLate(state)) joinResetParent(state, resetParentOf(state));
}

/**
 * Calls `move`, which changes what a device resets with, and gives it the new parent's count.
 * QEMU: `resettable_change_parent`.
 */
export function changeResetParent(
  device: ObjectState,
  from: ObjectState | undefined,
  to: ObjectState | undefined,
  move: () => void,
): void {
  asDeviceWork(() => {
    transferCounts(device, from, to, move);
    joinIfLate(to);
  });
}

function transferCounts(
  device: ObjectState,
  from: ObjectState | undefined,
  to: ObjectState | undefined,
  move: () => void,
): void {
  const [oldParent, newParent] = [peekNode(from), peekNode(to)];
  if (from === to || (!oldParent?.count && !newParent?.count)) return move();
  const node = nodeOf(device);
  const checkedCounts = (): [lost: number, gained: number] => {
    const lost = oldParent && node.parents.includes(oldParent) ? oldParent.count : 0;
    const gained = newParent && !node.parents.includes(newParent) ? newParent.count : 0;
    if (gained > 0) checkAssertion(node, Math.max(gained - lost, 0), newParent);
    return [lost, gained];
  };
  checkedCounts();
  move();
  // The move runs listeners, which may change any count, or take the device away.
  if (isDormant(device)) return;
  const [lost, gained] = checkedCounts();
  if (lost > 0) oldParent!.removeChild(node);
  if (gained > 0) newParent!.addChild(node);

  const walk = new Walk(node, 'cold');
  if (gained > lost) walk.assert(gained - lost);
  else {
    // The old parent can no longer run the device's hold phase, so run it now. Meanwhile the extra
    // counts are kept as the device's own, so that they vanish if a hold unrealizes it.
    node.pulses += lost - gained;
    walk.runPendingHolds();
    const surplus = Math.min(node.pulses, lost - gained);
    node.pulses -= surplus;
    walk.release(surplus);
  }
  walk.failures.throwIfAny();
}
