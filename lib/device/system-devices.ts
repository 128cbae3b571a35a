import { unrecorded } from '../object/core/journal';
import type { QomObject } from '../object/core/qom-object';
import { systemSlot } from '../object/core/slots';
import { stateOf, type ObjectState } from '../object/core/state';
import { build } from '../object/create/build';
import { containerAt } from '../object/create/container-at';
import type { System } from '../object/system/system';
import { resetRootOf } from '../reset/hierarchy';
import { peekRecord } from '../type/core/instance';
import { refusePromise } from '../type/hooks/chaining';
import { readyType } from '../type/registry/class-init';
import type { BusRecord, DeviceRecord, HotplugMethods } from './records';

/** What the devices of one system share. */
interface SystemDevices {
  /** Calls the machine's `hotplugHandlerFor`. */
  machineHandlerFor: ((device: QomObject) => HotplugMethods | undefined) | undefined;
  /** The `nextSerial` at which the machine started. Devices created later are hotplugged. */
  readyAt: number;
  systemBus: BusRecord | undefined;
  unattachedCount: number;
  anonymousCount: number;
  /** The next index for an unnamed bus of each type. */
  busCounts: Map<string, number>;
}

export const systemDevicesOf = systemSlot((): SystemDevices => ({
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

/** The system bus, which is made at first use. */
export function systemBusRecordOf(system: System): BusRecord {
  const shared = systemDevicesOf(system);
  if (shared.systemBus?.state.parent) return shared.systemBus;
  const options = { parent: unattachedOf(system), name: 'sysbus' };
  // The type is found by name, because its class is in device.ts, which imports this file.
  const state = unrecorded(() => build(readyType('System'), system, options));
  const bus = (shared.systemBus = state.device as BusRecord);
  bus.isSystemBus = true;
  bus.status = 'realized';
  const resetRoot = resetRootOf(system);
  if (resetRoot.owner === resetRoot.systemBus) resetRoot.owner = state;
  resetRoot.systemBus = state;
  resetRoot.detachedTops = (): Set<ObjectState> => {
    const tops = new Set(bus.devices().map((device) => device.state.top()));
    tops.delete(stateOf(system.root));
    return tops;
  };
  return bus;
}

export function isHotplugged({ state }: DeviceRecord): boolean {
  return state.createdAt > systemDevicesOf(state.system).readyAt;
}

export function isHotpluggableBus({ handler, bus }: BusRecord): boolean {
  return handler !== undefined && handler.isHotpluggableBus?.(bus) !== false;
}

export function hotplugHandlerOf({ state, device, bus }: DeviceRecord): HotplugMethods | undefined {
  return systemDevicesOf(state.system).machineHandlerFor?.(device) ?? bus?.handler;
}

/** A device's id is its name in `/machine/peripheral`. */
export function idOf({ parent, name }: ObjectState): string | undefined {
  return parent?.name === 'peripheral' && parent.path() === '/machine/peripheral'
    ? name
    : undefined;
}

/** Calls a method if the handler has it. An async one could not refuse in time, so it throws. */
export function tellHandler(
  handler: HotplugMethods,
  method: 'prePlug' | 'plug' | 'unplugRequest' | 'unplug',
  device: QomObject,
): void {
  const className = peekRecord(handler)?.type.className ?? 'HotplugHandler';
  refusePromise(handler[method]?.(device), { className, method }, device);
}
