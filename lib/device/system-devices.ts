import { build } from '../object/create/build';
import { containerAt } from '../object/create/container-at';
import { unrecorded } from '../object/core/journal';
import { systemSlot } from '../object/core/slots';
import { stateOf } from '../object/core/state';
import type { ObjectState } from '../object/core/state';
import type { System } from '../object/system/system';
import { catchAllOf } from '../reset/hierarchy';
import { readyType } from '../type/registry/class-init';
import type { Device } from './device';
import type { HotplugHandler } from './hotplug-handler';
import type { BusRecord, DeviceRecord } from './records';

/** What the devices of one system share. */
interface Board {
  /** The machine's choice of handler for a device. */
  machineHandlerFor: ((device: Device) => HotplugHandler | undefined) | undefined;
  /** The serial at which the machine became ready. Younger devices are hotplugged. */
  readyAt: number;
  systemBus: BusRecord | undefined;
  unattachedCount: number;
  anonymousCount: number;
  /** By type, for naming buses. */
  busCounts: Map<string, number>;
}

export const boardOf = systemSlot((): Board => ({
  machineHandlerFor: undefined,
  readyAt: Infinity,
  systemBus: undefined,
  unattachedCount: 0,
  anonymousCount: 0,
  busCounts: new Map(),
}));

/** The parent of devices that were given none. It exists even where there is no machine. */
export function unattachedOf(system: System): ObjectState {
  return stateOf(containerAt(system, '/machine/unattached'));
}

export function systemBusRecordOf(system: System): BusRecord {
  const board = boardOf(system);
  if (board.systemBus?.state.parent) return board.systemBus;
  const order = { parent: unattachedOf(system), name: 'sysbus' };
  // By name: the class needs Bus, which needs realize, which needs this.
  const state = unrecorded(() => build(readyType('System'), system, order));
  const bus = (board.systemBus = state.device as BusRecord);
  bus.isSystemBus = true;
  bus.status = 'realized';
  const catchAll = catchAllOf(system);
  if (catchAll.owner === catchAll.systemBus) catchAll.owner = state;
  catchAll.systemBus = state;
  catchAll.detachedTops = (): Set<ObjectState> => {
    const tops = new Set(bus.devices().map((device) => device.state.top()));
    tops.delete(stateOf(system.root));
    return tops;
  };
  return bus;
}

export function isHotplugged({ state }: DeviceRecord): boolean {
  return state.createdAt > boardOf(state.system).readyAt;
}

export function isHotpluggableBus({ handler, bus }: BusRecord): boolean {
  return handler !== undefined && handler.isHotpluggableBus?.(bus) !== false;
}

export function hotplugHandlerOf({ state, device, bus }: DeviceRecord): HotplugHandler | undefined {
  return boardOf(state.system).machineHandlerFor?.(device) ?? bus?.handler;
}

/** A device's id is its name in `/machine/peripheral`. */
export function idOf({ parent, name }: ObjectState): string | undefined {
  return parent?.name === 'peripheral' && parent.path() === '/machine/peripheral'
    ? name
    : undefined;
}
