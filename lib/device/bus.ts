import { QomObject } from '../object/core/qom-object';
import { ownState } from '../object/core/state';
import { Resettable } from '../reset/resettable';
import { registerBuiltIn } from '../type/registry/register';
import type { Device } from './device';
import { HotplugHandler } from './hotplug-handler';
import { REALIZE_HOOKS, realizedProperty } from './realized-property';
import { BusRecord, busRecordOf } from './records';
import { retire } from './unrealize';

class LivingBus extends BusRecord {
  unparented(): void {
    retire(this);
  }
}

/** The type `bus`: what devices plug into. As a device's child, it realizes and resets with it. */
export abstract class Bus extends QomObject {
  /** How many devices fit. */
  static maxDevices: number = Infinity;

  constructor() {
    super();
    ownState(this).device = new LivingBus(ownState(this));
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
      get: (bus) => busRecordOf(bus).handler,
      set: (bus, handler: HotplugHandler | undefined) => void (busRecordOf(bus).handler = handler),
    },
  ],
});
registerBuiltIn({ name: 'System', class: SystemBus });
