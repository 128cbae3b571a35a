import { checkOptions } from '../../base/arguments';
import { QomError } from '../../base/error';
import { afterCleanUp } from '../../base/failures';
import { checkId } from '../../base/names';
import { busTypeOf, checkBusFits } from '../../device/bus-membership';
import { Device, realize, type Bus } from '../../device/device';
import { findBusByName, findBusOfType } from '../../device/find-bus';
import { busRecordOf, type BusRecord, type DeviceRecord } from '../../device/records';
import { isHotplugged, systemDevicesOf } from '../../device/system-devices';
import { checkHotplugSupport } from '../../device/unplug';
import { hasProperty } from '../../object/core/find-property';
import { stateOf, type ObjectState } from '../../object/core/state';
import { build } from '../../object/create/build';
import { containerAt } from '../../object/create/container-at';
import { applyProps, type OpenClass, type OpenProps, type Props } from '../../object/create/props';
import type { PropsNamed } from '../../object/properties/generated-names';
import { attach } from '../../object/tree/children';
import { detach, dropCreatorRef } from '../../object/tree/lifetime';
import type { InstanceNamed } from '../../type/core/generated-types';
import type { Type } from '../../type/core/type';
import type { TypeRef } from '../../type/core/type-info';
import { cast, classOf, isA } from '../../type/queries/casts';
import { readyType } from '../../type/registry/class-init';
import { SysBusDevice } from '../common/sys-bus-device';
import { Machine } from './machine';

/** The options of `addDevice`. */
export interface AddDeviceOptions {
  /** Its name in `/machine/peripheral`. Without one, it goes in `/machine/peripheral-anon`. */
  readonly id?: string;
  /** A bus, or its name. The default is the first of the right type that has room. */
  readonly bus?: Bus | string;
}

/**
 * Creates and realizes a device for a machine's user, as `-device` and `device_add` do. On a
 * running machine that is a hotplug, which the device's class, its bus and the machine must all
 * allow. QEMU: `qdev_device_add`.
 */
export function addDevice<T extends Device>(
  machine: Machine,
  type: new () => T,
  props?: NoInfer<Props<T>>,
  options?: AddDeviceOptions,
): T;
/** The same for a class whose type is generic, or a union. */
export function addDevice<Class extends new () => Device, Members, Keys extends PropertyKey>(
  machine: Machine,
  type: OpenClass<Class, Members, Keys>,
  props?: NoInfer<OpenProps<Class, Members, Keys>>,
  options?: AddDeviceOptions,
): InstanceType<Class>;
export function addDevice<Name extends string>(
  machine: Machine,
  type: Name,
  props?: NoInfer<PropsNamed<Name>>,
  options?: AddDeviceOptions,
): InstanceNamed<Name, Device>;
export function addDevice(
  machine: Machine,
  ref: TypeRef,
  props: object = {},
  options: AddDeviceOptions = {},
): Device {
  checkOptions(options, ['id', 'bus'], 'addDevice');
  const owner = stateOf(cast(machine, Machine));
  if (owner.path() !== '/machine') {
    throw new QomError(
      'invalid-argument',
      `Cannot add a device to ${owner.label()}: it is not /machine. Make it with startMachine().`,
    );
  }
  const type = readyType(ref);
  checkUserCreatable(machine, type);
  if (options.id !== undefined) checkId(options.id);
  const bus = chooseBus(machine, type, options.bus);

  const state = build(type, owner.system);
  const record = state.device as DeviceRecord;
  try {
    if (isHotplugged(record)) checkHotplug(machine, record, bus);
    addToPeripheral(state, options.id);
    applyProps(state, props);
    realize(record.device, bus?.bus as Bus | undefined);
  } catch (error) {
    throw afterCleanUp(error, () => (state.parent ? detach(state) : dropCreatorRef(state)));
  }
  return record.device as Device;
}

/** Whether `addDevice` takes a type, on a machine with these `pluggableSysBusTypes`. */
export function isUserCreatable(type: Type, pluggable: readonly TypeRef[]): boolean {
  const deviceClass = classOf(type.class!, Device);
  const isSysBus: boolean = isA(deviceClass, SysBusDevice);
  return isSysBus ? pluggable.some((base) => isA(deviceClass, base)) : deviceClass.userCreatable;
}

function checkUserCreatable(machine: Machine, type: Type): void {
  const allowed = isUserCreatable(type, classOf(machine, Machine).pluggableSysBusTypes);
  // Creating an abstract type has an error of its own.
  if (allowed || type.isAbstract) return;
  const why = isA(type.class!, SysBusDevice)
    ? "it is a system bus device that is not in the machine's pluggableSysBusTypes"
    : 'its class is not userCreatable';
  throw new QomError(
    'not-user-creatable',
    `Cannot add a '${type.name}': ${why}. The board itself can create() and realize() one.`,
  );
}

function chooseBus(machine: Machine, type: Type, given?: Bus | string): BusRecord | undefined {
  const { system } = stateOf(machine);
  const wanted = busTypeOf(type);
  let bus: BusRecord | undefined;
  if (typeof given === 'string') bus = findBusByName(system, given);
  else if (given !== undefined) bus = busRecordOf(given);
  else if (wanted && !type.isAbstract) bus = findBusOfType(system, wanted, type);
  if (bus) checkBusFits(type, bus);
  return bus;
}

function checkHotplug(machine: Machine, record: DeviceRecord, bus: BusRecord | undefined): void {
  checkHotplugSupport(record, bus);
  if (machine['allowsHotplug'](record.device as Device)) return;
  throw new QomError(
    'not-hotpluggable',
    `The machine's allowsHotplug() refused this '${record.state.type.name}'. Add it in setup().`,
  );
}

function addToPeripheral(state: ObjectState, id: string | undefined): void {
  const { system } = state;
  const parent = stateOf(containerAt(system, `/machine/peripheral${id ? '' : '-anon'}`));
  if (id && hasProperty(parent, id)) {
    throw new QomError(
      'duplicate-property',
      `The id '${id}' is taken by /machine/peripheral/${id}. Choose another.`,
    );
  }
  attach(parent, id ?? `device[${systemDevicesOf(system).anonymousCount++}]`, state);
}
