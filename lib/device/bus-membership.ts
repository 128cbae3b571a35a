import { QomError } from '../base/error';
import type { Failures } from '../base/failures';
import { hasProperty } from '../object/core/find-property';
import { structure, type ObjectState, type Property } from '../object/core/state';
import { constLink } from '../object/properties/dynamic';
import { isTraced, trace, type TraceEvents } from '../object/system/trace';
import { addAdoptionCheck } from '../object/tree/children';
import { release, retain } from '../object/tree/lifetime';
import { insertProperty, removeProperty } from '../object/tree/own-properties';
import { ownerOf } from '../reset/hierarchy';
import { ownTypeOf, type Type } from '../type/core/type';
import type { LazyTypeRef } from '../type/core/type-info';
import { MAX_DEPTH, readyType } from '../type/registry/class-init';
import { forceRef } from '../type/registry/lookup';
import { realizablesBelow, type BusRecord, type DeviceRecord, type Realizable } from './records';

/** The type of bus that a type of device needs, if any. */
export function busTypeOf(type: Type): Type | undefined {
  const { busType } = type.class as { busType?: LazyTypeRef };
  if (!busType) return undefined;
  const own = ownTypeOf(busType);
  if (own?.status === 'ready') return own;
  return readyType(forceRef(busType), ` (the busType of '${type.name}')`);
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
    `A '${type.name}' cannot go on ${bus.state.label()}: it is full (maxDevices is ${bus.members.size}). ` +
      'Choose another bus, or remove a device.',
  );
}

/** Throws if a device may not join a bus. It changes nothing. */
export function checkCanJoin(device: DeviceRecord, bus: BusRecord): void {
  const { state } = device;
  checkBusFits(state.type, bus);
  const refusal = (): string => `Cannot put ${state.label()} on ${bus.state.label()}`;
  if (state.parent && state.system !== bus.state.system) {
    throw new QomError('wrong-system', `${refusal()} of another system. Create both in one.`);
  }
  if (!bus.isSystemBus) {
    let room = MAX_DEPTH;
    let at: ObjectState | undefined = bus.state;
    for (; at && at !== state && room >= 0; at = ownerOf(at)) room--;
    if (at === state || hangsFrom(bus.state, state)) {
      throw new QomError('cycle', `${refusal()}: that bus is below the device. Choose another.`);
    }
    if (!fitsIn(device, room)) {
      throw new QomError(
        'too-deep',
        `${refusal()}: devices and buses nest at most ${MAX_DEPTH} levels deep. Shorten the chain.`,
      );
    }
  }
  // The hook should refuse by throwing. QEMU's returns false, so that counts as a refusal too.
  const hooks = bus.bus as object as { checkAddress(device: object): unknown };
  if (hooks.checkAddress(device.device) !== false) return;
  throw new QomError(
    'wrong-bus',
    `${refusal()}: its checkAddress() refused. Choose another address.`,
  );
}

/** Whether `top` keeps `state` alive, through parents or the bus of a device without a parent. */
function hangsFrom(state: ObjectState, top: ObjectState): boolean {
  let at: ObjectState | undefined = state;
  while (at && at !== top) {
    at = at.parent ?? (at.device as Realizable | undefined)?.resetBus;
  }
  return at === top;
}

// Objects that keep each other alive in a ring could never be finalized.
addAdoptionCheck((parent, child, refusal) => {
  if (!hangsFrom(parent, child)) return;
  throw new QomError(
    'cycle',
    `${refusal()}: a device would contain the bus that it depends on. Call moveToBus() first.`,
  );
});

/**
 * Refuses a device whose buses and parents form a ring or too long a chain. `checkCanJoin` cannot
 * rule that out, because `addChild` may join two chains later.
 */
export function checkOwners(state: ObjectState): void {
  let room = 2 * MAX_DEPTH;
  for (let at = ownerOf(state); at; at = ownerOf(at)) {
    if (room-- > 0) continue;
    throw new QomError(
      'too-deep',
      `Cannot realize ${state.label()}: its parents and buses form a ring, or nest over ` +
        `${2 * MAX_DEPTH} levels. Check for a device that contains the bus that it is on.`,
    );
  }
}

/** Whether at most `levels` of devices and buses hang below `top`. */
function fitsIn(top: Realizable, levels: number): boolean {
  if (levels < 0) return false;
  const children = realizablesBelow(top.state).filter((child) => !child.resetBus);
  const members = top.resetMembers().map((member) => member.device as Realizable);
  return [...children, ...members].every((each) => fitsIn(each, levels - 1));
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
    const link: Property = constLink(name, state);
    link.removedBy = 'unparent() or moveToBus() on the device';
    insertProperty(to.state, link);
    to.members.set(device, link);
  }
  device.bus = to;
  structure.version++;
  if (from) {
    removeProperty(from.state, from.members.get(device)!);
    from.members.delete(device);
  }
  // The bus's system is used, because a device without a parent may still be in another.
  const { system } = (to ?? from)!.state;
  if (isTraced(system, 'bus-change')) {
    const event = { device: device.device, from: from?.bus, to: to?.bus };
    failures.attempt(() => trace(system, 'bus-change', event as TraceEvents['bus-change']));
  }
  if (from) failures.attempt(() => release(from.state));
  if (!to) failures.attempt(() => release(state));
}
