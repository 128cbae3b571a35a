import type { QomObject } from '../object/qom-object';
import { stateOf, structure } from '../object/state';
import type { ObjectState } from '../object/state';
import { declareEvents, isTraced, trace } from '../object/trace';
import { show } from '../type/arguments';
import { QomError } from '../type/error';
import { catchAllOf, isolated, requireResettable } from './hierarchy';
import { nodeOf, peekNode } from './node';
import type { ResetNode } from './node';
import type { ResetType } from './resettable';
import { checkAssertion, checkRelease, refuseDuringEnter, Walk } from './walk';

/** An object is about to be put into reset, or let out, with all that resets with it. */
export interface ResetEvent {
  readonly object: QomObject;
  readonly action: 'assert' | 'release';
  readonly resetType: ResetType;
}

declare module '../object/trace' {
  interface TraceEvents {
    reset: ResetEvent;
  }
}
declareEvents('reset');

/** Resets an object and all that resets with it: every enter method, every hold, then every exit. */
export function reset(object: object, type: ResetType = 'cold'): void {
  pulse(targetOf(object, type, 'reset'), type);
}

/** Runs the enter and hold phases, and keeps the object in reset until a matching `releaseReset`. */
export function assertReset(object: object, type: ResetType = 'cold'): void {
  const node = targetOf(object, type, 'reset');
  checkAssertion(node, 1);
  const walk = new Walk(node, type);
  announce(walk, node, 'assert', type);
  node.asserted++;
  walk.assert();
  walk.failures.throwIfAny();
}

/** Ends one `assertReset`. The exit phase runs on each object that nothing else holds in reset. */
export function releaseReset(object: object, type: ResetType = 'cold'): void {
  const node = targetOf(object, type, 'release');
  checkRelease(node);
  if (node.asserted === 0) {
    throw new QomError(
      'unbalanced-release',
      `releaseReset() on ${node.state.label()} matches no assertReset() on it. ` +
        (node.count > 0 ? 'Release the object that holds it in reset.' : 'Remove this call.'),
    );
  }
  const walk = new Walk(node, type);
  announce(walk, node, 'release', type);
  node.asserted--;
  walk.release();
  walk.failures.throwIfAny();
}

/** Whether an object is in reset. That is no longer so in its own exit phase. */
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

function targetOf(object: object, type: ResetType, verb: string): ResetNode {
  const state = requireResettable(stateOf(object));
  checkResetType(type);
  refuseDuringEnter(state.system, () => `${verb} ${state.label()}`);
  const { owner, systemBus } = catchAllOf(state.system);
  return nodeOf(state === systemBus ? (owner ?? state) : state);
}

function announce(
  walk: Walk,
  node: ResetNode,
  action: ResetEvent['action'],
  type: ResetType,
): void {
  const { object, system } = node.state;
  if (!isTraced(system, 'reset')) return;
  walk.failures.attempt(() => trace(system, 'reset', { object, action, resetType: type }));
}

/** A whole reset, with `meanwhile` between its hold and its exit. */
export function pulse(node: ResetNode, type: ResetType, meanwhile?: () => void): void {
  checkAssertion(node, 1);
  const walk = new Walk(node, type);
  announce(walk, node, 'assert', type);
  node.pulses++;
  walk.assert();
  if (meanwhile) walk.failures.attempt(meanwhile);
  // A hold may have unrealized the object, which ends its resets.
  if (node.pulses > 0) {
    announce(walk, node, 'release', type);
    node.pulses--;
    walk.release();
  }
  walk.failures.throwIfAny();
}

/** Calls `move`, which changes what a device resets with, and gives it the new parent's count. */
export function changeResetParent(
  device: ObjectState,
  from: ObjectState | undefined,
  to: ObjectState | undefined,
  move?: () => void,
): void {
  const [oldParent, newParent] = [peekNode(from), peekNode(to)];
  if (!oldParent?.count && !newParent?.count) return move?.();
  const node = nodeOf(device);
  const lost = oldParent && node.parents.includes(oldParent) ? oldParent.count : 0;
  const gained = newParent && !node.parents.includes(newParent) ? newParent.count : 0;
  if (gained > lost) checkAssertion(node, gained - lost);
  move?.();
  if (lost > 0) oldParent!.removeChild(node);
  if (gained > 0) newParent!.addChild(node);

  const walk = new Walk(node, 'cold');
  if (gained > lost) walk.assert(gained - lost);
  else {
    // The old parent's hold phase would no longer reach it. The surplus counts are its own for that
    // time, so that they go with it if a hold unrealizes it.
    node.pulses += lost - gained;
    walk.runPendingHolds();
    const surplus = Math.min(node.pulses, lost - gained);
    node.pulses -= surplus;
    walk.release(surplus);
  }
  walk.failures.throwIfAny();
}
