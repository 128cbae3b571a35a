import { constLink } from '../object/dynamic-properties';
import { release, retain } from '../object/lifetime';
import { hasProperty } from '../object/property';
import { insertProperty, removeProperty } from '../object/property-table';
import { structure } from '../object/state';
import type { ObjectState } from '../object/state';
import { isTraced, trace } from '../object/trace';
import { ownerOf } from '../reset/hierarchy';
import { MAX_DEPTH, readyType } from '../type/class-init';
import { QomError } from '../type/error';
import type { Failures } from '../type/failures';
import { forceRef } from '../type/lookup';
import type { Type } from '../type/type';
import type { Device } from './device';
import { partsOf } from './records';
import type { BusRecord, DeviceRecord, Realizable } from './records';

/** The type of bus that a type of device needs, if any. */
export function busTypeOf(type: Type): Type | undefined {
  const { busType } = type.class as typeof Device;
  return busType === undefined ? undefined : readyType(forceRef(busType), ' (a busType)');
}

/** Refuses a bus of the wrong type, or one that is full. */
export function checkBusFits(type: Type, bus: BusRecord): void {
  const wanted = busTypeOf(type);
  if (!wanted || !bus.state.type.conformsTo(wanted)) {
    const why = wanted
      ? `it needs a '${wanted.name}' bus, and that is a '${bus.state.type.name}'`
      : `it takes no bus. Leave the bus out, or give ${type.className} a static busType`;
    throw new QomError('wrong-bus', `A '${type.name}' cannot go on ${bus.state.label()}: ${why}.`);
  }
  if (!bus.isFull) return;
  throw new QomError(
    'bus-full',
    `A '${type.name}' cannot go on ${bus.state.label()}: it is full, with ${bus.members.size}. ` +
      'Choose another bus, or remove a device.',
  );
}

/** Refuses all that would keep a device off a bus, before anything changes. */
export function checkCanJoin(device: DeviceRecord, bus: BusRecord): void {
  const { state } = device;
  checkBusFits(state.type, bus);
  const refusal = (): string => `Cannot put ${state.label()} on ${bus.state.label()}`;
  if (state.parent && state.system !== bus.state.system) {
    throw new QomError('wrong-system', `${refusal()} of another system. Create both in one.`);
  }
  if (!bus.isSystemBus) {
    let depth = 0;
    for (let at: ObjectState | undefined = bus.state; at; at = ownerOf(at), depth++) {
      if (at === state) throw new QomError('cycle', `${refusal()}: that bus is below the device.`);
    }
    if (depth + heightOf(device) > MAX_DEPTH) {
      throw new QomError('too-deep', `${refusal()}: buses nest at most ${MAX_DEPTH} levels deep.`);
    }
  }
  bus.bus['checkAddress'](device.device);
}

function heightOf(top: Realizable): number {
  const parts = partsOf(top.state).filter((part) => !part.resetBus);
  const members = top.resetMembers().map((member) => member.device as Realizable);
  return [...parts, ...members].reduce((most, each) => Math.max(most, heightOf(each) + 1), 0);
}

/** Puts a device on a bus, or on none. Each holds a reference to the other. */
export function setBus(device: DeviceRecord, to: BusRecord | undefined, failures: Failures): void {
  const { state, bus: from } = device;
  if (from === to) return;
  if (to) {
    retain(to.state);
    if (!from) state.refs++;
    let name: string;
    do name = `child[${to.nextIndex++}]`;
    while (hasProperty(to.state, name));
    const link = constLink(name, state);
    insertProperty(to.state, link);
    to.members.set(device, link);
  }
  device.bus = to;
  structure.version++;
  if (from) {
    removeProperty(from.state, from.members.get(device)!);
    from.members.delete(device);
  }
  if (isTraced(state.system, 'bus-change')) {
    const event = { device: device.device, from: from?.bus, to: to?.bus };
    failures.attempt(() => trace(state.system, 'bus-change', event));
  }
  if (from) failures.attempt(() => release(from.state));
  if (!to) failures.attempt(() => release(state));
}
