import { QomError } from '../base/error';
import { Failures } from '../base/failures';
import { record as recordUndo, undoChanges } from '../object/core/journal';
import type { QomObject } from '../object/core/qom-object';
import { structure } from '../object/core/state';
import { isTraced, trace } from '../object/system/trace';
import { detach, release, stopActivities } from '../object/tree/lifetime';
import { peekNode } from '../reset/node';
import { running } from '../type/hooks/chaining';
import { setBus } from './bus-membership';
import { BusRecord, childBusesOf, DeviceRecord, realizableOf, realizablesBelow } from './records';
import type { Realizable } from './records';
import { idOf } from './system-devices';

type Hooks = Record<'realize' | 'unrealize', () => void>;

/**
 * Undoes `realize`: the buses and their devices, the children in reverse, the `unrealize` hook, and
 * then whatever the `realize` hook added. Every step runs, even if one throws. It stays on its bus.
 * QEMU: `qdev_unrealize`.
 */
export function unrealize(object: QomObject): void {
  const record = realizableOf(object);
  if (record.status === 'realizing') throw inProgress(record, 'unrealize');
  const failures = new Failures();
  unrealizeIfRealized(record, failures);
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

export function unrealizeIfRealized(record: Realizable, failures: Failures): void {
  if (record.status !== 'realized') return;
  const { state } = record;
  if (record instanceof DeviceRecord) record.lastSeen = { id: idOf(state), path: state.path() };
  // A hook may drop the last reference.
  state.refs++;
  undoRealize(record, failures);
  if (isTraced(state.system, 'unrealize')) {
    failures.attempt(() => trace(state.system, 'unrealize', { object: state.object }));
  }
  failures.attempt(() => release(state));
}

/** Records that undoing the running realize hook must take this device off its new bus. */
export function leaveBusOnUndo(device: DeviceRecord): void {
  const { bus } = device;
  recordUndo(() => {
    if (device.bus !== bus) return;
    const failures = new Failures();
    unrealizeIfRealized(device, failures);
    setBus(device, undefined, failures);
    failures.throwIfAny();
  });
}

/** The steps that unrealize shares with the rollback of a failed realize. */
export function undoRealize(record: Realizable, failures: Failures): void {
  const { changes } = record;
  unrealizeBelowAndSelf(record, failures);
  // This is `onBehalfOf` written out, because an undo may recurse and the stack is limited.
  const outerObject = running.object;
  running.object = record.state.object;
  undoChanges(changes, record.startedAt, failures);
  running.object = outerObject;
  record.status = 'unrealized';
}

function unrealizeBelowAndSelf(record: Realizable, failures: Failures): void {
  const { state } = record;
  const isRollback = record.status === 'realizing';
  record.status = 'unrealizing';
  state.locked = false;
  structure.version++;
  peekNode(state)?.withdraw();

  if (record instanceof BusRecord)
    for (const device of record.devices()) unrealizeIfRealized(device, failures);
  for (const bus of childBusesOf(state)) {
    unrealizeIfRealized(bus, failures);
    // A bus added after realize is unrealized itself, yet may carry realized devices.
    if (!isRollback) for (const device of bus.devices()) unrealizeIfRealized(device, failures);
  }
  const lastFirst = realizablesBelow(state).sort((a, b) => b.finishedAt - a.finishedAt);
  for (const child of lastFirst) unrealizeIfRealized(child, failures);
  if (record.hookReturned) failures.attempt(() => hooksOf(record).unrealize());
  if (state.extras?.activities) stopActivities(state, failures);
  record.hookReturned = false;
  record.changes = undefined;
}

export function hooksOf({ state }: Realizable): Hooks {
  return state.object as object as Hooks;
}

/** A device and its bus hold references to each other, so they must part before either can go. */
export function unrealizeAndLeaveBuses(record: Realizable): void {
  const failures = new Failures();
  const { state } = record;
  unrealizeIfRealized(record, failures);
  for (const bus of record instanceof BusRecord ? [record] : childBusesOf(state)) {
    for (const device of bus.devices()) {
      // The owner's own children stay with it, so that it can be adopted and realized again.
      if (!device.state.isWithin(state)) failures.attempt(() => detach(device.state));
      unrealizeIfRealized(device, failures);
      setBus(device, undefined, failures);
    }
  }
  if (record instanceof DeviceRecord) {
    record.unplugPending = false;
    setBus(record, undefined, failures);
  }
  failures.throwIfAny();
}

/** Ends a parentless bus and its parentless devices, once nothing holds them but each other. */
export function endIfAbandoned(bus: BusRecord): void {
  const { state, members } = bus;
  if (state.parent || state.life !== 'alive' || state.refs !== members.size) return;
  for (const { state: device } of members.keys()) if (device.parent || device.refs > 1) return;
  // This reference keeps the bus from coming here again as each device leaves.
  state.refs++;
  const failures = new Failures();
  failures.attempt(() => unrealizeAndLeaveBuses(bus));
  failures.attempt(() => release(state));
  failures.throwIfAny();
}
