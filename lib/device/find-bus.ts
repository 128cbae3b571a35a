import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { didYouMean } from '../base/suggest';
import { stateOf, walkTree } from '../object/core/state';
import type { System } from '../object/system/system';
import type { Type } from '../type/core/type';
import { BusRecord, childBusesOf } from './records';
import { idOf, systemBusRecordOf } from './system-devices';

/** Yields the buses below the system bus, depth first and newest first, and then all others. */
function* allBuses(system: System): Generator<BusRecord> {
  const seen = new Set<BusRecord>();
  function* below(top: BusRecord): Generator<BusRecord> {
    const stack = [top];
    for (let bus = stack.pop(); bus; bus = stack.pop()) {
      if (seen.has(bus)) continue;
      seen.add(bus);
      yield bus;
      for (const device of bus.members.keys()) stack.push(...childBusesOf(device.state).reverse());
    }
  }
  yield* below(systemBusRecordOf(system));
  const others: BusRecord[] = [];
  walkTree(
    stateOf(system.root),
    ({ device }) => device instanceof BusRecord && others.push(device),
  );
  for (const bus of others.reverse()) yield* below(bus);
}

/** The first bus that passes `fits` and has room; failing that, the first that passes. */
function firstBus(system: System, fits: (bus: BusRecord) => boolean): BusRecord | undefined {
  let full: BusRecord | undefined;
  for (const bus of allBuses(system)) {
    if (!fits(bus)) continue;
    if (!bus.isFull) return bus;
    full ??= bus;
  }
  return full;
}

export function findBusOfType(system: System, wanted: Type, device: Type): BusRecord {
  const bus = firstBus(system, ({ state }) => state.type.conformsTo(wanted));
  if (bus) return bus;
  throw new QomError(
    'bus-not-found',
    `A '${device.name}' needs a '${wanted.name}' bus, and this machine has none. Add a ` +
      'controller that has one first.',
  );
}

/** `ID.N`, which any bus of a device with an id answers to, as an unnamed one does in QEMU. */
function numberedName(bus: BusRecord): string | undefined {
  const owner = bus.state.parent;
  const id = owner && idOf(owner);
  return id && `${id}.${childBusesOf(owner).reverse().indexOf(bus)}`;
}

/** Finds a bus by name, or by a path of alternating devices (id or type) and buses, as in QEMU. */
export function findBusByName(system: System, path: string): BusRecord {
  const missing = (
    what: string,
    name: string,
    known: Iterable<string>,
    code: QomError['code'] = 'bus-not-found',
  ): QomError => {
    const names = [...new Set(known)];
    const hint = didYouMean(name, names) || ` Choose from: ${names.join(', ') || 'none'}.`;
    return new QomError(code, `Bus ${show(path)} not found: no ${what}.${hint}`);
  };
  const steps = path.split('/').filter((step) => step !== '');
  const first = path.startsWith('/') ? 'main-system-bus' : (steps.shift() ?? '');
  let bus =
    firstBus(system, ({ name }) => name === first) ??
    firstBus(system, (each) => numberedName(each) === first);
  if (!bus) {
    throw missing(
      'bus has that name',
      first,
      Array.from(allBuses(system), ({ name }) => name),
    );
  }
  while (steps.length > 0) {
    const [deviceName = '', busName] = steps.splice(0, 2);
    const states = bus.devices().map(({ state }) => state);
    const device =
      states.find((state) => idOf(state) === deviceName) ??
      states.find((state) => state.type.name === deviceName);
    if (!device) {
      const known = states.map((state) => idOf(state) ?? state.type.name);
      throw missing(
        `device ${show(deviceName)} is on '${bus.name}'`,
        deviceName,
        known,
        'path-not-found',
      );
    }
    const buses = childBusesOf(device);
    bus =
      busName === undefined && buses.length === 1
        ? buses[0]
        : buses.find(({ name }) => name === busName);
    if (!bus) {
      throw missing(
        busName
          ? `bus ${show(busName)} belongs to '${deviceName}'`
          : `bus of '${deviceName}' is named`,
        busName ?? '',
        buses.map(({ name }) => name),
      );
    }
  }
  return bus;
}
