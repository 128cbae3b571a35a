import { checkOptions, show } from '../base/arguments';
import { QomError } from '../base/error';
import { Failures } from '../base/failures';
import { hasProperty } from '../object/core/find-property';
import type { QomObject } from '../object/core/qom-object';
import { checkSystem } from '../object/core/slots';
import { create } from '../object/create/create';
import type { OpenClass, OpenProps, Props } from '../object/create/props';
import { setProperty } from '../object/properties/by-name';
import type { System } from '../object/system/system';
import { resetParentOf } from '../reset/hierarchy';
import { changeResetParent } from '../reset/reset';
import { refuseWhileCounting } from '../reset/walk';
import type { QomClass } from '../type/core/type-info';
import { cast, isA } from '../type/queries/casts';
import { readyType } from '../type/registry/class-init';
import { checkCanJoin, setBus } from './bus-membership';
import { Bus, type Device, type HotplugHandler } from './device';
import { busRecordOf, childBusesOf, deviceRecordOf, realizableOf } from './records';
import { idOf, systemBusRecordOf, systemDevicesOf } from './system-devices';
import { inProgress, leaveBusOnUndo } from './unrealize';

/**
 * The bus that every `SysBusDevice` of a system is on. Resetting it resets the machine.
 * QEMU: `sysbus_get_default`.
 */
export function systemBusOf(system: System): Bus {
  checkSystem(system);
  return systemBusRecordOf(system).bus as Bus;
}

/** The bus that a device is on, if any. Give `type` to check it. QEMU: `qdev_get_parent_bus`. */
export function busOf<T extends Bus>(device: Device, type: QomClass<T>): T | undefined;
export function busOf(device: Device): Bus | undefined;
export function busOf(device: Device, type: QomClass<Bus> = Bus): Bus | undefined {
  const bus = deviceRecordOf(device).bus?.bus;
  return bus && cast(bus, type);
}

/** The buses that a device or machine owns, newest first. QEMU: `DeviceState.child_bus`. */
export function busesOf(owner: QomObject): Bus[] {
  return childBusesOf(realizableOf(owner).state).map((record) => record.bus as Bus);
}

/**
 * The devices on a bus, newest first; with `type`, only those of that class or interface.
 * QEMU: `BusState.children`.
 */
export function devicesOn<T extends object>(bus: Bus, type: QomClass<T>): (Device & T)[];
export function devicesOn(bus: Bus): Device[];
export function devicesOn(bus: Bus, type?: QomClass): Device[] {
  const devices = busRecordOf(bus)
    .devices()
    .map((record) => record.device as Device);
  return type ? devices.filter((device): boolean => isA(device, type)) : devices;
}

/**
 * Creates a bus as a device's child. Unnamed, it is `ID.N` after the device's id, or `TYPE.N`.
 * QEMU: `qbus_new`.
 */
export function addBus<T extends Bus>(
  owner: QomObject,
  type: new () => T,
  props?: NoInfer<Props<T>>,
  options?: { readonly name?: string },
): T;
/** The same for a class whose type is generic, or a union. */
export function addBus<Class extends new () => Bus, Members, Keys extends PropertyKey>(
  owner: QomObject,
  type: OpenClass<Class, Members, Keys>,
  props?: NoInfer<OpenProps<Class, Members, Keys>>,
  options?: { readonly name?: string },
): InstanceType<Class>;
export function addBus<T extends Bus>(
  owner: QomObject,
  type: new () => T,
  props?: NoInfer<Props<T>>,
  options: { readonly name?: string } = {},
): T {
  checkOptions(options, ['name'], 'addBus');
  const { state } = realizableOf(owner);
  const typeName = readyType(cast(type, Bus)).name;
  let { name } = options;
  if (name === undefined) {
    const id = idOf(state);
    const { busCounts } = systemDevicesOf(state.system);
    let index = id ? childBusesOf(state).length : (busCounts.get(typeName) ?? 0);
    do name = `${id ?? typeName.toLowerCase()}.${index++}`;
    while (hasProperty(state, name));
    if (!id) busCounts.set(typeName, index);
  }
  return create(type, props, { parent: owner, name });
}

/**
 * Sets the name by which `addDevice` and the monitor know a bus. Its path stays as it is.
 * QEMU: `BusState.name`.
 */
export function setBusName(bus: Bus, name: string): void {
  const record = busRecordOf(bus);
  if (record.isSystemBus) {
    throw new QomError('invalid-argument', "The system bus is always named 'main-system-bus'.");
  }
  if (typeof name !== 'string' || !/^[^/]+$/.test(name)) {
    throw new QomError('invalid-name', `${show(name)} cannot name a bus. Use text without '/'.`);
  }
  record.givenName = name;
}

/**
 * Makes a bus hotpluggable, with `handler` in charge. The bus holds no reference to it.
 * QEMU: `qbus_set_hotplug_handler`.
 */
export function setHotplugHandler(bus: Bus, handler: HotplugHandler | undefined): void {
  setProperty(busRecordOf(bus).bus, 'hotplug-handler', handler);
}

/**
 * Moves a device to another bus. A realized one enters or leaves reset to match that bus.
 * QEMU: `qdev_set_parent_bus`.
 */
export function moveToBus(device: Device, bus: Bus): void {
  const [record, target] = [deviceRecordOf(device), busRecordOf(bus)];
  const { state } = record;
  refuseWhileCounting(state.system, () => `move ${state.label()} to another bus`);
  if (record.bus === target) return;
  if (record.status === 'unrealizing') throw inProgress(record, 'move');
  if (state.system !== target.state.system) {
    throw new QomError(
      'wrong-system',
      `Cannot move ${state.label()} to ${target.state.label()} of another system. Create both in one.`,
    );
  }
  checkCanJoin(record, target);
  const failures = new Failures();
  const wasOnBus = record.bus !== undefined;
  const move = (): void => setBus(record, target, failures);
  if (record.status !== 'realized') move();
  else {
    const from = resetParentOf(state);
    const to = resetParentOf(state, target.isSystemBus ? state.parent : target.state);
    failures.attempt(() => changeResetParent(state, from, to, move));
  }
  if (!wasOnBus) leaveBusOnUndo(record);
  failures.throwIfAny();
}
