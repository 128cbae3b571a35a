import { beginChanges, isRecording, record as recordUndo, takeChanges } from '../object/journal';
import { release, retain, undoAdoption } from '../object/lifetime';
import { hasProperty } from '../object/property';
import type { QomObject } from '../object/qom-object';
import { nextSerial, stateOf, structure } from '../object/state';
import type { ObjectState } from '../object/state';
import { isTraced, trace } from '../object/trace';
import { attach } from '../object/tree';
import { resetParentOf } from '../reset/hierarchy';
import { nodeOf, peekNode } from '../reset/node';
import { changeResetParent, pulse } from '../reset/reset';
import { refuseWhileCounting } from '../reset/walk';
import { running } from '../type/chaining';
import { QomError } from '../type/error';
import { afterCleanUp, Failures } from '../type/failures';
import { boardOf, hotplugHandlerOf, isHotplugged } from './board';
import { systemBusRecordOf, unattachedOf } from './board';
import type { Bus } from './bus';
import { busTypeOf, checkCanJoin, setBus } from './membership';
import { busRecordOf, childBusesOf, deviceRecordOf, DeviceRecord } from './records';
import { partsOf, realizableOf } from './records';
import type { BusRecord, Realizable } from './records';
import { callHook, inProgress, stop, takeDown } from './unrealize';

/**
 * Brings a device, bus or machine to life: checks its properties, joins the bus, runs its `realize`
 * hook, then realizes the children that the hook left. A device without a parent goes to
 * `/machine/unattached`. If a step throws, all are undone, and it can be tried again.
 */
export function realize(object: QomObject, bus?: Bus): void {
  const record = bus === undefined ? realizableOf(object) : deviceRecordOf(object);
  if (record.status === 'realized') {
    throw new QomError(
      'already-realized',
      `Cannot realize ${record.state.label()}: it is realized already. A parent realizes its ` +
        'children by itself.',
    );
  }
  if (record.status !== 'unrealized') throw inProgress(record, 'realize');
  const joins = record instanceof DeviceRecord && !record.bus;
  start(record, bus === undefined ? undefined : busRecordOf(bus), false);
  if (!isRecording()) return;
  const { startedAt } = record;
  recordUndo(() => {
    if (record.startedAt !== startedAt) return;
    const failures = new Failures();
    stop(record, failures);
    if (joins) setBus(record, undefined, failures);
    failures.throwIfAny();
  });
}

/** Whether a device, bus or machine is realized. It is not yet so inside its own hook. */
export function isRealized(object: QomObject): boolean {
  return realizableOf(object).status === 'realized';
}

/** A part shares its parent's hotplug check and reset. */
function start(record: Realizable, requestedBus: BusRecord | undefined, isPart: boolean): void {
  const { state } = record;
  const device = record instanceof DeviceRecord ? record : undefined;
  const system = state.parent ? state.system : (requestedBus?.state.system ?? state.system);
  refuseWhileCounting(system, () => `realize ${state.label()}`);
  for (const property of state.plan.properties.values()) property.verify(state);
  const newBus = device && busToJoin(device, requestedBus);

  retain(state);
  const outerObject = running.object;
  running.object = state.object;
  record.status = 'realizing';
  record.startedAt = nextSerial();
  structure.version++;
  const failures = new Failures();
  let giveBack: (() => void) | undefined;
  try {
    if (newBus) setBus(device, newBus, failures);
    failures.throwIfAny();
    if (!state.parent && record.role !== 'bus') giveBack = adopt(record, system);
    if (device && !isPart) checkHotpluggable(device);
    peekNode(state)?.withdraw();
    record.realizing?.();
    const handler = device && hotplugHandlerOf(device);
    handler?.prePlug?.(device!.device);
    runHook(record);
    if (state.children) startParts(record);
    if (device && !isPart) joinReset(device);
    handler?.plug?.(device!.device);
    if (!state.parent && record.role !== 'bus') throw inProgress(record, 'unparent');
  } catch (error) {
    throw afterCleanUp(error, (cleanUp) => {
      takeDown(record, cleanUp);
      if (newBus) setBus(device, undefined, cleanUp);
      if (giveBack) cleanUp.attempt(giveBack);
      release(state);
    });
  } finally {
    running.object = outerObject;
  }
  record.status = 'realized';
  record.finishedAt = nextSerial();
  state.locked = true;
  release(state);
  if (isTraced(system, 'realize')) trace(system, 'realize', { object: state.object });
}

function busToJoin(device: DeviceRecord, requested: BusRecord | undefined): BusRecord | undefined {
  const { state } = device;
  if (device.bus) {
    if (!requested || requested === device.bus) return undefined;
    throw new QomError(
      'wrong-bus',
      `Cannot realize ${state.label()} on ${requested.state.label()}: it is on ` +
        `${device.bus.state.label()}. Call moveToBus() first.`,
    );
  }
  const wanted = busTypeOf(state.type);
  const bus =
    requested ?? (wanted?.name === 'System' ? systemBusRecordOf(state.system) : undefined);
  if (bus) checkCanJoin(device, bus);
  if (bus || !wanted) return bus;
  throw new QomError(
    'wrong-bus',
    `Cannot realize ${state.label()} without a '${wanted.name}' bus. Call realize(device, bus)` +
      `${state.parent ? " in its parent's realize(), or mark the child { realize: false }" : ''}.`,
  );
}

/** Gives an orphan its place in the tree, and returns the way to take that back. */
function adopt({ state, role, startedAt }: Realizable, system: ObjectState['system']): () => void {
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

function runHook(record: Realizable): void {
  const mark = beginChanges();
  try {
    callHook(record, 'realize');
    record.hookReturned = true;
  } finally {
    record.changes = takeChanges(mark);
  }
}

function startParts({ state }: Realizable): void {
  const isDue = (part: Realizable): boolean =>
    part.status === 'unrealized' && !isRealizedByHand(part.state, state);
  for (const part of partsOf(state)) {
    if (part.role === 'device' && isDue(part)) start(part, undefined, true);
  }
  for (const bus of childBusesOf(state)) if (isDue(bus)) start(bus, undefined, true);
}

/** True too for what an earlier sibling's hook has taken out of the tree. */
function isRealizedByHand(part: ObjectState, owner: ObjectState): boolean {
  for (let at: ObjectState | undefined = part; at !== owner; at = at.parent) {
    if (!at || at.extras?.realizedByHand) return true;
  }
  return false;
}

/** Resets a hotplugged device, and holds any device in reset if what it resets with is. */
function joinReset(device: DeviceRecord): void {
  const { state } = device;
  const follow = (): void => changeResetParent(state, undefined, resetParentOf(state));
  if (isHotplugged(device)) pulse(nodeOf(state), 'cold', follow);
  else follow();
}
