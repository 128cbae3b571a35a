// Realize has four stages. `prepare` makes the checks that change nothing. `beforeHook` gives the
// device its bus and parent. The hook runs and the children are realized, while the journal records
// how to undo what they do. `afterHook` resets and plugs it. Then `commit` or `rollBack` ends it.

import { QomError } from '../base/error';
import { afterCleanUp, Failures } from '../base/failures';
import { hasProperty } from '../object/core/find-property';
import {
  beginChanges,
  isRecording,
  record as recordUndo,
  takeOwnChanges,
} from '../object/core/journal';
import type { QomObject } from '../object/core/qom-object';
import { nextSerial, stateOf, structure, type ObjectState } from '../object/core/state';
import type { System } from '../object/system/system';
import { isTraced, trace } from '../object/system/trace';
import { attach } from '../object/tree/children';
import { release, retain, undoAdoption } from '../object/tree/lifetime';
import { resetParentOf } from '../reset/hierarchy';
import { nodeOf, peekNode } from '../reset/node';
import { joinResetParent, pulse } from '../reset/reset';
import { refuseWhileCounting } from '../reset/walk';
import { running } from '../type/hooks/chaining';
import { MAX_DEPTH } from '../type/registry/class-init';
import { busTypeOf, checkCanJoin, checkOwners, setBus } from './bus-membership';
import {
  busRecordOf,
  childBusesOf,
  DeviceRecord,
  deviceRecordOf,
  realizableOf,
  realizablesBelow,
} from './records';
import type { BusRecord, HotplugMethods, Realizable } from './records';
import {
  hotplugHandlerOf,
  isHotplugged,
  systemBusRecordOf,
  systemDevicesOf,
  tellHandler,
  unattachedOf,
} from './system-devices';
import { hooksOf, inProgress, leaveBusOnUndo, undoRealize, unrealizeIfRealized } from './unrealize';
import { warnOfUnrealized } from './unrealized-uses';

let nesting = 0;

export function realizeOn(object: QomObject, bus?: QomObject): void {
  const record = bus === undefined ? realizableOf(object) : deviceRecordOf(object);
  checkUnrealized(record);
  run(prepare(record, false, bus === undefined ? undefined : busRecordOf(bus)));
  if (nesting === 0 && !isRecording()) warnOfUnrealized(record.state, false);
}

/**
 * Whether a device, bus or machine is realized. It is not yet so inside its own hook.
 * QEMU: `qdev_is_realized`.
 */
export function isRealized(object: QomObject): boolean {
  return realizableOf(object).status === 'realized';
}

/** One realize that has passed its checks. */
interface Attempt {
  readonly record: Realizable;
  /** `record` again if it is a device, and undefined for a bus or machine. */
  readonly device: DeviceRecord | undefined;
  /** Whether its parent is realizing it. The parent then does the hotplug check and the reset. */
  readonly withParent: boolean;
  readonly system: System;
  readonly newBus: BusRecord | undefined;
  readonly outerObject: object | undefined;
  handler: HotplugMethods | undefined;
  undoAdopt: (() => void) | undefined;
}

function checkUnrealized(record: Realizable): void {
  if (record.status === 'realized') {
    throw new QomError(
      'already-realized',
      `Cannot realize ${record.state.label()}: it is realized already. A parent realizes its ` +
        'children by itself; isRealized() tells whether it has.',
    );
  }
  if (record.status !== 'unrealized') throw inProgress(record, 'realize');
}

function prepare(record: Realizable, withParent: boolean, bus?: BusRecord): Attempt {
  const { state } = record;
  const device = record instanceof DeviceRecord ? record : undefined;
  const system = state.parent ? state.system : (bus?.state.system ?? state.system);
  refuseWhileCounting(system, () => `realize ${state.label()}`);
  if (nesting >= MAX_DEPTH) {
    throw new QomError(
      'too-deep',
      `Realizing a '${state.type.name}' nests over ${MAX_DEPTH} realize() calls. Check for a hook ` +
        'that realizes a new device of its own type.',
    );
  }
  if (!withParent) checkOwners(state);
  for (const property of state.classState.properties.values()) property.verify(state);
  const newBus = device && (bus ? requestedBus(device, bus) : defaultBus(device));
  retain(state);
  const outerObject = running.object;
  return {
    record,
    device,
    withParent,
    system,
    newBus,
    outerObject,
    handler: undefined,
    undoAdopt: undefined,
  };
}

/** This recurses for each level of children, so the stages are separate to keep its frame small. */
function run(attempt: Attempt): void {
  const { record } = attempt;
  nesting++;
  try {
    beforeHook(attempt);
    const mark = beginChanges();
    try {
      if (record.state.classState.extensions.length > 0) realizeExtensions(record, 'realizing');
      hooksOf(record).realize();
      record.hookReturned = true;
      if (record.state.classState.extensions.length > 0) realizeExtensions(record, 'realized');
      if (record.state.children) realizeChildren(record);
    } finally {
      record.changes = takeOwnChanges(mark, record.state, record.startedAt);
    }
    afterHook(attempt);
  } catch (error) {
    throw rollBack(attempt, error);
  } finally {
    nesting--;
    running.object = attempt.outerObject;
  }
  commit(attempt);
}

function beforeHook(attempt: Attempt): void {
  const { record, device, newBus } = attempt;
  const { state } = record;
  running.object = state.object;
  record.status = 'realizing';
  record.startedAt = nextSerial();
  structure.version++;
  if (device && newBus) {
    const failures = new Failures();
    setBus(device, newBus, failures);
    failures.throwIfAny();
  }
  if (!state.parent && record.role !== 'bus') attempt.undoAdopt = adopt(record, attempt.system);
  if (device && !attempt.withParent) checkHotpluggable(device);
  if (device) peekNode(state)?.withdraw();
  record.realizing?.();
  if (!device) return;
  attempt.handler = hotplugHandlerOf(device);
  if (attempt.handler) tellHandler(attempt.handler, 'prePlug', device.device);
}

function realizeExtensions({ state }: Realizable, step: 'realizing' | 'realized'): void {
  for (const extension of state.classState.extensions) extension[step]?.(state);
}

function afterHook({ record, device, withParent, handler }: Attempt): void {
  if (device) joinReset(device, withParent);
  if (device && handler) tellHandler(handler, 'plug', device.device);
  if (!record.state.parent && record.role !== 'bus') throw inProgress(record, 'unparent');
}

function rollBack({ record, device, newBus, undoAdopt }: Attempt, error: unknown): unknown {
  return afterCleanUp(error, (failures) => {
    undoRealize(record, failures);
    if (device && newBus) setBus(device, undefined, failures);
    if (undoAdopt) failures.attempt(undoAdopt);
    release(record.state);
  });
}

function commit({ record, device, withParent, newBus, system }: Attempt): void {
  const { state, startedAt } = record;
  record.status = 'realized';
  record.finishedAt = nextSerial();
  state.locked = true;
  if (device && newBus && isRecording()) leaveBusOnUndo(device);
  if (!withParent && isRecording()) {
    recordUndo(() => {
      if (record.startedAt !== startedAt) return;
      const failures = new Failures();
      unrealizeIfRealized(record, failures);
      failures.throwIfAny();
    });
  }
  release(state);
  if (isTraced(system, 'realize')) trace(system, 'realize', { object: state.object });
}

/** Checks the bus that the caller named, and returns it unless the device is on it already. */
function requestedBus(device: DeviceRecord, bus: BusRecord): BusRecord | undefined {
  if (device.bus === bus) return undefined;
  if (device.bus) {
    throw new QomError(
      'wrong-bus',
      `Cannot realize ${device.state.label()} on ${bus.state.label()}: it is on ` +
        `${device.bus.state.label()}. Call moveToBus() first.`,
    );
  }
  checkCanJoin(device, bus);
  return bus;
}

/** The bus to join when the caller named none. Only the system bus is chosen automatically. */
function defaultBus({ state, bus }: DeviceRecord): BusRecord | undefined {
  const wanted = bus ? undefined : busTypeOf(state.type);
  if (!wanted) return undefined;
  if (wanted.name === 'System') return systemBusRecordOf(state.system);
  throw new QomError(
    'wrong-bus',
    `Cannot realize ${state.label()} without a '${wanted.name}' bus. Call realize(device, bus)` +
      `${state.parent ? " in its parent's realize(), or mark the child { realize: false }" : ''}.`,
  );
}

/** Gives a parent to an object that has none, and returns a function that undoes that. */
function adopt({ state, role, startedAt }: Realizable, system: System): () => void {
  const shared = systemDevicesOf(system);
  const { unattachedCount } = shared;
  if (role === 'machine') attach(stateOf(system.root), 'machine', state);
  else {
    const parent = unattachedOf(system);
    let name: string;
    do name = `device[${shared.unattachedCount++}]`;
    while (hasProperty(parent, name));
    attach(parent, name, state);
  }
  return () => {
    shared.unattachedCount = unattachedCount;
    undoAdoption(state, startedAt);
  };
}

export function checkHotpluggable(device: DeviceRecord): void {
  if (device.isHotpluggableType || !isHotplugged(device)) return;
  throw new QomError(
    'not-hotpluggable',
    `A '${device.state.type.name}' is not hotpluggable, and the machine was running when this ` +
      "one was made. Create it in the machine's realize() or in setup().",
  );
}

function realizeChildren({ state }: Realizable): void {
  const isDue = (child: Realizable): boolean =>
    child.status === 'unrealized' && !isRealizedByHand(child.state, state);
  for (const child of realizablesBelow(state)) {
    if (child.role === 'device' && isDue(child)) run(prepare(child, true));
  }
  for (const bus of childBusesOf(state)) if (isDue(bus)) run(prepare(bus, true));
}

/** Whether a child is marked `{ realize: false }`, or a sibling's hook has removed it. */
function isRealizedByHand(child: ObjectState, owner: ObjectState): boolean {
  for (let at: ObjectState | undefined = child; at !== owner; at = at.parent) {
    if (!at || at.extras?.realizedByHand) return true;
  }
  return false;
}

/** Resets a hotplugged device, and puts any device into the reset that its reset parent is in. */
function joinReset(device: DeviceRecord, withParent: boolean): void {
  const { state } = device;
  const follow = (): void => joinResetParent(state, resetParentOf(state));
  if (!withParent && isHotplugged(device)) pulse(nodeOf(state), 'cold', follow);
  else follow();
}
