// Decorators
export { alias } from './decorators/alias';
export { child } from './decorators/child';
export { clockIn, clockOut } from './decorators/clock';
export { gpioIn } from './decorators/gpio-in';
export { gpioOut } from './decorators/gpio-out';
export { hook } from './decorators/hook';
export { link } from './decorators/link';
export { onClock } from './decorators/on-clock';
export { onRead } from './decorators/on-read';
export { beforeWrite } from './decorators/before-write';
export { onWrite } from './decorators/on-write';
export { property } from './decorators/property';
export { qomInterface, type InterfaceOptions } from './decorators/qom-interface';
export { qomType } from './decorators/qom-type';
export { register } from './decorators/register';
export { registerGroup } from './decorators/register-group';
export { withoutRegisters } from './decorators/without-registers';
export { resetPhase } from './decorators/reset-phase';
export { serial } from './decorators/serial';

// Types
export { callAncestor, cast, classOf, isA, tryCast } from './lib/type/queries/casts';
export { enumOf, listOf, structOf } from './lib/type/kinds/compound';
export type { EnumKind, ListKind, StructKind } from './lib/type/kinds/compound';
export { listTypes, typeInfo } from './lib/type/queries/describe';
export type { PropertyDescription, TypeDescription } from './lib/type/queries/describe';
export { QomError } from './lib/base/error';
export type { QomErrorCode } from './lib/base/error-codes';
export { renameKind, type Kind, type PropertyKind, type ValueOf } from './lib/type/kinds/kind';
export type { QomInstance, QomPropertyOwners, QomTypes } from './lib/type/core/generated-types';
export { addTypeLoader, loadTypes } from './lib/type/registry/loaders';
export type { TypeLoader } from './lib/type/registry/lookup';
export { registerType } from './lib/hardware/register-type';
export { unregisterType } from './lib/type/registry/unregister';
export type {
  ChildOptions,
  HookOptions,
  LinkOptions,
  PropertyInfo,
  PropertyOptions,
  QomClass,
  ResetPhase,
  TypeInfo,
  TypeOptions,
  TypeRef,
} from './lib/type/core/type-info';

// Objects
export {
  formatProperty,
  getEnumProperty,
  getProperty,
  listProperties,
  parseProperty,
  printProperty,
  setProperty,
  setPropertyDescription,
} from './lib/object/properties/by-name';
export { addClassProperty } from './lib/object/properties/class-property';
export { containerAt } from './lib/object/create/container-at';
export { create, type CreateOptions } from './lib/object/create/create';
export {
  addAlias,
  addConstLink,
  addLink,
  addProperty,
  deleteProperty,
  type DynamicProperty,
} from './lib/object/properties/dynamic';
export { addAcceleratorCompat, type GlobalProperty } from './lib/object/system/globals';
export { ref, unparent, unref } from './lib/object/tree/lifetime';
export {
  resolveFrom,
  resolvePath,
  tryResolveFrom,
  tryResolvePath,
} from './lib/object/system/resolve-path';
export type { Props } from './lib/object/create/props';
export { QomObject } from './lib/object/core/qom-object';
export { System } from './lib/object/system/system';
export { onTrace, type TraceEvents } from './lib/object/system/trace';
export {
  addChild,
  childrenOf,
  descendantsOf,
  nameOf,
  parentOf,
  pathOf,
} from './lib/object/tree/children';
export { systemOf } from './lib/object/system/system';
export { UserCreatable } from './lib/object/create/user-creatable';
export { addObject, removeObject } from './lib/object/create/user-objects';

// Reset
export { resetAlone, runResetPhase } from './lib/reset/alone';
export { runInheritedReset } from './lib/reset/phases';
export { assertReset, isInReset, isolateReset, releaseReset, reset } from './lib/reset/reset';
export { Resettable, type ResetType } from './lib/reset/resettable';
export { addResetHandler } from './lib/reset/system-reset';

// Devices
export { addGlobal } from './lib/device/add-global';
export {
  addBus,
  busesOf,
  busOf,
  devicesOn,
  moveToBus,
  setBusName,
  setHotplugHandler,
  systemBusOf,
} from './lib/device/buses';
export { Bus, Device, HotplugHandler, realize } from './lib/device/device';
export { isRealized } from './lib/device/realize';
export { blockUnplug, cancelUnplug, finishUnplug, removeDevice } from './lib/device/unplug';
export { unrealize } from './lib/device/unrealize';

// Hardware
export { addDevice, type AddDeviceOptions } from './lib/hardware/machine/add-device';
export { logGuestError, logUnimplemented } from './lib/hardware/common/guest-log';
export { notifyHost } from './lib/hardware/machine/host-event';
export { Machine, resetMachine } from './lib/hardware/machine/machine';
export { machineOf, requestReset } from './lib/hardware/machine/request-reset';
export { startMachine, type StartMachineOptions } from './lib/hardware/machine/start-machine';
export type { IoAccessEvent } from './lib/hardware/memory/region/io-events';
export type {
  FieldAccess,
  RegisterAccessEvent,
} from './lib/hardware/registers/dispatch/register-events';
export { SysBusDevice } from './lib/hardware/common/sys-bus-device';

// Clocks and time
export { Clock, connectClock, setClock, setClockRatio } from './lib/hardware/clocks/clock';
export type { ClockRate, ClockRatio } from './lib/hardware/clocks/clock';
export { DownCounter } from './lib/hardware/time/down-counter';
export type { CounterMode, DownCounterOptions } from './lib/hardware/time/down-counter';
export { onQuit } from './lib/hardware/time/on-quit';
export { advanceTime, nextDeadline, timeOf } from './lib/hardware/time/timeline';
export { Timer } from './lib/hardware/time/timer';
export { whenDone } from './lib/hardware/time/when-done';

// Lines
export { addGpioIn, addGpioOut, passGpios } from './lib/hardware/lines/add-gpio';
export { gpioInOf, gpioOutOf } from './lib/hardware/lines/find-gpio';
export { Irq, setIrq } from './lib/hardware/lines/irq';
export { connect, invert, Line } from './lib/hardware/lines/line';

// Serial ports
export type { SerialHandlers } from './lib/hardware/serial/channel';
export { addChardev, Chardev, hasChardev } from './lib/hardware/serial/chardev';
export { MemoryChardev } from './lib/hardware/serial/memory-chardev';
export { SerialPort } from './lib/hardware/serial/serial-port';

// Drives
export { Drive, MemoryDrive, type DriveOptions } from './lib/hardware/block/drive';
export { addDrive, claimDrive, findDrive } from './lib/hardware/block/drives';
export type { AddDriveOptions, DriveInterface } from './lib/hardware/block/drives';

// Memory
export {
  addAliasRegion,
  addContainerRegion,
  addIo,
  addRam,
  addRom,
  addUnimplemented,
} from './lib/hardware/memory/region/add-region';
export type { Address, ByteOrder } from './lib/hardware/memory/region/address';
export { AddressSpace } from './lib/hardware/memory/space/address-space';
export type { AddressSpaceOptions, MappedRange } from './lib/hardware/memory/space/address-space';
export { BusMaster } from './lib/hardware/memory/space/bus-master';
export { refuseAccess, type AccessResult } from './lib/hardware/memory/region/access-result';
export type {
  AccessSizes,
  IoBlockHandlers,
  IoHandlers,
} from './lib/hardware/memory/region/io-handlers';
export { mapRegion, setRegionEnabled, unmapRegion } from './lib/hardware/memory/map/map-region';
export type { MapRegionOptions } from './lib/hardware/memory/map/map-region';
export {
  exposeMmio,
  mapDevice,
  mmioOf,
  type MapDeviceOptions,
} from './lib/hardware/memory/map/mmio';
export { MemoryRegion } from './lib/hardware/memory/region/memory-region';
export { addressSpaceOf } from './lib/hardware/memory/space/system-memory';

// Registers
export type { RegisterAccess } from './lib/hardware/registers/bits/access-words';
export type { BitFields, BitFieldsClass } from './lib/hardware/registers/bits/bit-field-types';
export { bitFields } from './lib/hardware/registers/bits/bit-fields';
export { extendBitFields } from './lib/hardware/registers/bits/extend-bit-fields';
export { listRegisters } from './lib/hardware/registers/list-registers';
export type {
  BitFieldDescription,
  RegisterDescription,
} from './lib/hardware/registers/list-registers';
export { mapOverlapping } from './lib/hardware/registers/map-overlapping';
export { RegisterGroup } from './lib/hardware/registers/layout/register-group';
export type {
  RegisterGroupOptions,
  RegisterOptions,
} from './lib/hardware/registers/layout/register-info';
export { registerSpaceOf, type RegisterSpace } from './lib/hardware/registers/register-space';

// Processors
export { traceException, warnOfGuest } from './lib/hardware/processor/exception-log';
export {
  addProcessor,
  processorsOf,
  reportStop,
  wakeProcessor,
} from './lib/hardware/processor/add-processor';
export type { ProcessorDebug, ProcessorRegister } from './lib/hardware/processor/debug';
export { DirectMemory } from './lib/hardware/processor/direct-memory';
export type {
  DirectMemoryHandlers,
  RamPage,
  RamWindow,
} from './lib/hardware/processor/direct-memory';
export type {
  LoadImageOptions,
  ProcessorFirmware,
  SemihostingFile,
  SemihostingFiles,
  SemihostingHost,
} from './lib/hardware/processor/firmware';
export type { Processor, ProcessorStop } from './lib/hardware/processor/processor';

// Snapshots
export { afterLoad, beforeSave, snapshotClass, transient } from './decorators/snapshot';
export { registerSnapshotClass } from './lib/snapshot/classes/options';
export type { SnapshotClassInfo, SnapshotClassOptions } from './lib/snapshot/classes/options';
export { loadSnapshot, saveSnapshot } from './lib/snapshot/snapshot';
