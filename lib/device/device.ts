// Devices and buses, after QEMU's qdev (include/hw/qdev-core.h). A device is created, given its
// properties, and then realized, which puts it on its bus and starts it. Unrealize undoes that.
//
// The public classes name each other, so they share this file. It imports records.ts (their hidden
// state), system-devices.ts, bus-membership.ts, unrealize.ts and realize.ts, which therefore see
// devices and buses only as plain objects. The other files build on this one.

import { forCaller } from '../object/core/journal';
import { ObjectInterface, QomObject } from '../object/core/qom-object';
import { ownState } from '../object/core/state';
import { declareEvents, isTraced, trace } from '../object/system/trace';
import { Resettable } from '../reset/resettable';
import type { HookInfo, LazyTypeRef, ValueInfo } from '../type/core/type-info';
import { registerBuiltIn } from '../type/registry/register';
import { checkHotpluggable, isRealized, realizeOn } from './realize';
import { BusRecord, busRecordOf, DeviceRecord, deviceRecordOf } from './records';
import { isHotpluggableBus, isHotplugged } from './system-devices';
import { endIfAbandoned, unrealize, unrealizeAndLeaveBuses } from './unrealize';

/** A device, bus or machine has been realized, or unrealized. A failed realize reports neither. */
export interface RealizeEvent {
  readonly object: QomObject;
}

/** A device has joined a bus, left one, or moved. */
export interface BusChangeEvent {
  readonly device: Device;
  readonly from: Bus | undefined;
  readonly to: Bus | undefined;
}

/** A device that had been realized has been finalized. */
export interface DeviceDeletedEvent {
  readonly id: string | undefined;
  readonly path: string | undefined;
}

declare module '../object/system/trace' {
  interface TraceEvents {
    realize: RealizeEvent;
    unrealize: RealizeEvent;
    'bus-change': BusChangeEvent;
    'device-deleted': DeviceDeletedEvent;
  }
}
declareEvents('realize', 'unrealize', 'bus-change', 'device-deleted');

/**
 * The interface of a controller that wires devices in and out. A method refuses by throwing.
 * QEMU: `HotplugHandlerClass`.
 */
export abstract class HotplugHandler extends ObjectInterface {
  /** Runs before the device's realize hook, on cold plug too. */
  prePlug?(device: Device): void;

  /** Runs as the last step of the device's realize, on cold plug too. */
  plug?(device: Device): void;

  /** If present, `removeDevice` only calls this; later call `finishUnplug` or `cancelUnplug`. */
  unplugRequest?(device: Device): void;

  /** Runs just before the device is unparented. */
  unplug?(device: Device): void;

  /** Returns false to keep one of the handler's buses from being hotpluggable. */
  isHotpluggableBus?(bus: Bus): boolean;
}

registerBuiltIn({ name: 'hotplug-handler', parent: 'interface', class: HotplugHandler });

export const REALIZE_HOOKS: readonly HookInfo[] = [
  { method: 'realize', empty: true },
  { method: 'unrealize', empty: true },
];

/** The property `realized`. Writing the value that it has does nothing. */
function realizedProperty(checkWrite?: (object: QomObject) => void): ValueInfo<QomObject> {
  return {
    name: 'realized',
    kind: 'bool',
    get: isRealized,
    set(object, realized: boolean): void {
      checkWrite?.(object);
      if (!realized) unrealize(object);
      else if (!isRealized(object)) forCaller(() => realizeOn(object));
    },
  };
}

class ConcreteDeviceRecord extends DeviceRecord {
  unparented(): void {
    unrealizeAndLeaveBuses(this);
  }

  released(): void {
    if (this.bus) endIfAbandoned(this.bus);
  }

  override finalizing(): void {
    super.finalizing();
    const { system } = this.state;
    if (this.lastSeen && isTraced(system, 'device-deleted')) {
      trace(system, 'device-deleted', this.lastSeen);
    }
  }
}

/**
 * The type `device`: an object that is set up, realized, and from then on reset.
 * QEMU: `DeviceState`.
 */
export abstract class Device extends QomObject {
  /** The type of bus that it plugs into, if any. */
  static busType: LazyTypeRef<Bus> | undefined = undefined;
  /** Whether it may be added to, or removed from, a running machine. */
  static hotpluggable: boolean = true;
  /** Whether `addDevice`, and so a machine's user, may create it. */
  static userCreatable: boolean = true;

  constructor() {
    super();
    ownState(this).device = new ConcreteDeviceRecord(ownState(this));
  }

  /** Hook: acts on the properties, which are now final. It refuses by throwing. */
  protected realize(): void {}

  /** Hook: undoes what `realize` did, beyond adding children and properties. */
  protected unrealize(): void {}
}

registerBuiltIn({
  name: 'device',
  class: Device,
  abstract: true,
  interfaces: [Resettable],
  hooks: REALIZE_HOOKS,
  properties: [
    realizedProperty((device) => checkHotpluggable(deviceRecordOf(device))),
    { name: 'hotplugged', kind: 'bool', get: (device) => isHotplugged(deviceRecordOf(device)) },
    {
      name: 'hotpluggable',
      kind: 'bool',
      get(device): boolean {
        const { isHotpluggableType, bus } = deviceRecordOf(device);
        return isHotpluggableType && (!bus || isHotpluggableBus(bus));
      },
    },
    { name: 'parent_bus', link: 'bus', get: (device) => deviceRecordOf(device).bus?.bus },
  ],
});

class ConcreteBusRecord extends BusRecord {
  released(): void {
    endIfAbandoned(this);
  }

  unparented(): void {
    unrealizeAndLeaveBuses(this);
  }
}

/**
 * The type `bus`: what devices plug into. As a device's child, it realizes and resets with it.
 * QEMU: `BusState`.
 */
export abstract class Bus extends QomObject {
  /** How many devices fit. */
  static maxDevices: number = Infinity;

  constructor() {
    super();
    ownState(this).device = new ConcreteBusRecord(ownState(this));
  }

  /** Hook: runs after the `realize` hook of the device that owns the bus. */
  protected realize(): void {}

  /** Hook: runs after the devices on the bus are unrealized. */
  protected unrealize(): void {}

  /** Hook: sees each device that is about to join, and refuses it by throwing. */
  protected checkAddress(_device: Device): void {}
}

/** The type `System`, of the bus that every `SysBusDevice` is on. */
export class SystemBus extends Bus {}

registerBuiltIn({
  name: 'bus',
  class: Bus,
  abstract: true,
  interfaces: [Resettable],
  hooks: [...REALIZE_HOOKS, { method: 'checkAddress', empty: true }],
  properties: [
    realizedProperty(),
    {
      name: 'hotplug-handler',
      link: HotplugHandler,
      strong: false,
      get: (bus) => busRecordOf(bus).handler as HotplugHandler | undefined,
      set: (bus, handler: HotplugHandler | undefined) => void (busRecordOf(bus).handler = handler),
    },
  ],
});
registerBuiltIn({ name: 'System', class: SystemBus });

/**
 * Brings a device, bus or machine to life: checks its properties, joins the bus, runs its `realize`
 * hook, then realizes the children that the hook left. A device without a parent goes to
 * `/machine/unattached`. If a step throws, all are undone, and it can be tried again.
 * QEMU: `qdev_realize`.
 */
export function realize(object: QomObject, bus?: Bus): void {
  realizeOn(object, bus);
}
