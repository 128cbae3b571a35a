import { record as recordUndo, undoChanges } from '../object/core/journal';
import { QomError } from '../base/error';
import { Failures } from '../base/failures';
import type { QomObject } from '../object/core/qom-object';
import { structure } from '../object/core/state';
import { isTraced, trace } from '../object/system/trace';
import { detach, release, stopActivities } from '../object/tree/lifetime';
import { peekNode } from '../reset/node';
import { running } from '../type/hooks/chaining';
import { setBus } from './bus-membership';
import { BusRecord, childBusesOf, DeviceRecord, partsOf, realizableOf } from './records';
import type { Realizable } from './records';
import { idOf } from './system-devices';
import './events';

type Hooks = Record<'realize' | 'unrealize', () => void>;

/**
 * Undoes `realize`: the buses and their devices, the children in reverse, the `unrealize` hook, and
 * then whatever the `realize` hook added. Every step runs, even if one throws. It stays on its bus.
 */
export function unrealize(object: QomObject): void {
  const record = realizableOf(object);
  if (record.status === 'realizing') throw inProgress(record, 'unrealize');
  const failures = new Failures();
  stop(record, failures);
  failures.throwIfAny();
}

export function inProgress({ state, status }: Realizable, verb: string): QomError {
  let fix = verb === 'realize' ? 'To chain, call super.realize()' : 'To refuse a realize, throw';
  if (status === 'unrealizing') fix = 'Do that after unrealize() returns';
  return new QomError(
    'realize-in-progress',
    `Cannot ${verb} ${state.label()} while it is ${status}. ${fix}.`,
  );
}

/** Unrealizes, if realized. */
export function stop(record: Realizable, failures: Failures): void {
  if (record.status !== 'realized') return;
  const { state } = record;
  if (record instanceof DeviceRecord) record.lastSeen = { id: idOf(state), path: state.path() };
  // A hook may drop the last reference.
  state.refs++;
  takeDown(record, failures);
  if (isTraced(state.system, 'unrealize')) {
    failures.attempt(() => trace(state.system, 'unrealize', { object: state.object }));
  }
  failures.attempt(() => release(state));
}

/** Has the running hook's rollback take a device off the bus that it has just joined. */
export function leaveBusOnUndo(device: DeviceRecord): void {
  const { bus } = device;
  recordUndo(() => {
    if (device.bus !== bus) return;
    const failures = new Failures();
    stop(device, failures);
    setBus(device, undefined, failures);
    failures.throwIfAny();
  });
}

/** The steps that unrealize shares with the rollback of a failed realize. */
export function takeDown(record: Realizable, failures: Failures): void {
  const { changes } = record;
  windDown(record, failures);
  // Not through onBehalfOf: an undo may unrealize further devices, and each frame here costs depth.
  const outerObject = running.object;
  running.object = record.state.object;
  undoChanges(changes, record.startedAt, failures);
  running.object = outerObject;
  record.status = 'unrealized';
}

/** Unrealizes all that is below, then runs the hook. */
function windDown(record: Realizable, failures: Failures): void {
  const { state } = record;
  const isRollback = record.status === 'realizing';
  record.status = 'unrealizing';
  state.locked = false;
  structure.version++;
  peekNode(state)?.withdraw();

  if (record instanceof BusRecord) for (const device of record.devices()) stop(device, failures);
  for (const bus of childBusesOf(state)) {
    stop(bus, failures);
    // A bus added after realize is unrealized itself, yet may carry realized devices.
    if (!isRollback) for (const device of bus.devices()) stop(device, failures);
  }
  const lastFirst = partsOf(state).sort((a, b) => b.finishedAt - a.finishedAt);
  for (const part of lastFirst) stop(part, failures);
  if (record.hookReturned) failures.attempt(() => hooksOf(record).unrealize());
  if (state.extras?.activities) stopActivities(state, failures);
  record.hookReturned = false;
  record.changes = undefined;
}

export function hooksOf({ state }: Realizable): Hooks {
  return state.object as object as Hooks;
}

/** Unrealizes and cuts every tie between buses and devices, which would otherwise keep them alive. */
export function retire(record: Realizable): void {
  const failures = new Failures();
  const { state } = record;
  stop(record, failures);
  for (const bus of record instanceof BusRecord ? [record] : childBusesOf(state)) {
    for (const device of bus.devices()) {
      // The owner's own children stay with it, so that it can be adopted and realized again.
      if (!device.state.isWithin(state)) failures.attempt(() => detach(device.state));
      stop(device, failures);
      setBus(device, undefined, failures);
    }
  }
  if (record instanceof DeviceRecord) {
    record.unplugPending = false;
    setBus(record, undefined, failures);
  }
  failures.throwIfAny();
}
