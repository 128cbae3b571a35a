import {
  beginChanges,
  isRecording,
  record as recordUndo,
  takeChanges,
} from '../object/core/journal';
import { release, retain, undoAdoption } from '../object/tree/lifetime';
import { hasProperty } from '../object/core/find-property';
import type { QomObject } from '../object/core/qom-object';
import { nextSerial, stateOf, structure } from '../object/core/state';
import type { ObjectState } from '../object/core/state';
import type { System } from '../object/system/system';
import { isTraced, trace } from '../object/system/trace';
import { attach } from '../object/tree/children';
import { resetParentOf } from '../reset/hierarchy';
import { nodeOf, peekNode } from '../reset/node';
import { joinResetParent, pulse } from '../reset/reset';
import { refuseWhileCounting } from '../reset/walk';
import { running } from '../type/hooks/chaining';
import { MAX_DEPTH } from '../type/registry/class-init';
import { QomError } from '../base/error';
import { afterCleanUp, Failures } from '../base/failures';
import { parts } from '../type/parts';
import { boardOf, hotplugHandlerOf, isHotplugged } from './system-devices';
import { systemBusRecordOf, unattachedOf } from './system-devices';
import type { Bus } from './bus';
import { tellHandler } from './hotplug-handler';
import type { HotplugHandler } from './hotplug-handler';
import { busTypeOf, checkCanJoin, setBus } from './bus-membership';
import { busRecordOf, childBusesOf, deviceRecordOf, DeviceRecord } from './records';
import { partsOf, realizableOf } from './records';
import type { BusRecord, Realizable } from './records';
import { hooksOf, inProgress, leaveBusOnUndo, stop, takeDown } from './unrealize';

let nesting = 0;

/**
 * Brings a device, bus or machine to life: checks its properties, joins the bus, runs its `realize`
 * hook, then realizes the children that the hook left. A device without a parent goes to
 * `/machine/unattached`. If a step throws, all are undone, and it can be tried again.
 */
export function realize(object: QomObject, bus?: Bus): void {
  if (bus === undefined) return realizeAsIs(object);
  const device = deviceRecordOf(object);
  checkUnrealized(device);
  run(prepare(device, false, busRecordOf(bus), requestedBus));
}

/** `realize` with no choice of bus, and so without the checks of one, which a bundle can drop. */
export function realizeAsIs(object: QomObject): void {
  const record = realizableOf(object);
  checkUnrealized(record);
  run(prepare(record, false));
}

/** Whether a device, bus or machine is realized. It is not yet so inside its own hook. */
export function isRealized(object: QomObject): boolean {
  return realizableOf(object).status === 'realized';
}

/** One realize that has passed its checks. */
interface Attempt {
  readonly record: Realizable;
  /** The same, if it is a device. */
  readonly device: DeviceRecord | undefined;
  /** A part shares its parent's hotplug check and reset. */
  readonly isPart: boolean;
  readonly system: System;
  readonly newBus: BusRecord | undefined;
  readonly outerObject: object | undefined;
  handler: HotplugHandler | undefined;
  giveBack: (() => void) | undefined;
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

/** Refuses all that can be seen before anything changes. */
function prepare(
  record: Realizable,
  isPart: boolean,
  bus?: BusRecord,
  check?: typeof requestedBus,
): Attempt {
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
  if (!isPart) parts.checkOwners?.(state);
  for (const property of state.plan.properties.values()) property.verify(state);
  const newBus = device && (bus ? check!(device, bus) : defaultBus(device));
  retain(state);
  const outerObject = running.object;
  return {
    record,
    device,
    isPart,
    system,
    newBus,
    outerObject,
    handler: undefined,
    giveBack: undefined,
  };
}

/** This frame is on the stack once for each level of a tree, so the steps have their own. */
function run(attempt: Attempt): void {
  const { record } = attempt;
  nesting++;
  try {
    beforeHook(attempt);
    const mark = beginChanges();
    try {
      if (record.state.plan.extensions.length > 0) realizeExtensions(record);
      hooksOf(record).realize();
      record.hookReturned = true;
      if (record.state.children) realizeParts(record);
    } finally {
      record.changes = takeChanges(mark);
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
  if (!state.parent && record.role !== 'bus') attempt.giveBack = adopt(record, attempt.system);
  if (device && !attempt.isPart) checkHotpluggable(device);
  if (device) peekNode(state)?.withdraw();
  record.realizing?.();
  if (!device) return;
  attempt.handler = hotplugHandlerOf(device);
  if (attempt.handler) tellHandler(attempt.handler, 'prePlug', device.device);
}

function realizeExtensions({ state }: Realizable): void {
  for (const extension of state.plan.extensions) extension.realizing?.(state);
}

function afterHook({ record, device, isPart, handler }: Attempt): void {
  if (device) joinReset(device, isPart);
  if (device && handler) tellHandler(handler, 'plug', device.device);
  if (!record.state.parent && record.role !== 'bus') throw inProgress(record, 'unparent');
}

function rollBack({ record, device, newBus, giveBack }: Attempt, error: unknown): unknown {
  return afterCleanUp(error, (failures) => {
    takeDown(record, failures);
    if (device && newBus) setBus(device, undefined, failures);
    if (giveBack) failures.attempt(giveBack);
    release(record.state);
  });
}

function commit({ record, device, isPart, newBus, system }: Attempt): void {
  const { state, startedAt } = record;
  record.status = 'realized';
  record.finishedAt = nextSerial();
  state.locked = true;
  if (device && newBus && isRecording()) leaveBusOnUndo(device);
  if (!isPart && isRecording()) {
    recordUndo(() => {
      if (record.startedAt !== startedAt) return;
      const failures = new Failures();
      stop(record, failures);
      failures.throwIfAny();
    });
  }
  release(state);
  if (isTraced(system, 'realize')) trace(system, 'realize', { object: state.object });
}

/** The bus that a device has yet to join, to be on the one that was asked for. */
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

/** The same if none was asked for. A system bus takes every device that wants it. */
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

/** Gives an orphan its place in the tree, and returns the way to take that back. */
function adopt({ state, role, startedAt }: Realizable, system: System): () => void {
  const board = boardOf(system);
  const { unattachedCount } = board;
  if (role === 'machine') attach(stateOf(system.root), 'machine', state);
  else {
    const parent = unattachedOf(system);
    let name: string;
    do name = `device[${board.unattachedCount++}]`;
    while (hasProperty(parent, name));
    attach(parent, name, state);
  }
  return () => {
    board.unattachedCount = unattachedCount;
    undoAdoption(state, startedAt);
  };
}

export function checkHotpluggable(device: DeviceRecord): void {
  if (device.statics.hotpluggable || !isHotplugged(device)) return;
  throw new QomError(
    'not-hotpluggable',
    `A '${device.state.type.name}' is not hotpluggable, and the machine was running when this ` +
      "one was made. Create it in the machine's realize() or in setup().",
  );
}

function realizeParts({ state }: Realizable): void {
  const isDue = (part: Realizable): boolean =>
    part.status === 'unrealized' && !isRealizedByHand(part.state, state);
  for (const part of partsOf(state)) {
    if (part.role === 'device' && isDue(part)) run(prepare(part, true));
  }
  for (const bus of childBusesOf(state)) if (isDue(bus)) run(prepare(bus, true));
}

/** True too for what an earlier sibling's hook has taken out of the tree. */
function isRealizedByHand(part: ObjectState, owner: ObjectState): boolean {
  for (let at: ObjectState | undefined = part; at !== owner; at = at.parent) {
    if (!at || at.extras?.realizedByHand) return true;
  }
  return false;
}

/** Resets a hotplugged device, and holds any device in reset if what it resets with is. */
function joinReset(device: DeviceRecord, isPart: boolean): void {
  const { state } = device;
  const follow = (): void => joinResetParent(state, resetParentOf(state));
  if (!isPart && isHotplugged(device)) pulse(nodeOf(state), 'cold', follow);
  else follow();
}
