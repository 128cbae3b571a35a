import { QomObject } from '../object/core/qom-object';
import { ownState } from '../object/core/state';
import { isTraced, trace } from '../object/system/trace';
import { Resettable } from '../reset/resettable';
import type { LazyTypeRef } from '../type/core/type-info';
import { registerBuiltIn } from '../type/registry/register';
import type { Bus } from './bus';
import { checkHotpluggable } from './realize';
import { REALIZE_HOOKS, realizedProperty } from './realized-property';
import { DeviceRecord, deviceRecordOf } from './records';
import { isHotpluggableBus, isHotplugged } from './system-devices';
import { retire } from './unrealize';

class LivingDevice extends DeviceRecord {
  unparented(): void {
    retire(this);
  }

  override finalizing(): void {
    super.finalizing();
    const { system } = this.state;
    if (this.lastSeen && isTraced(system, 'device-deleted')) {
      trace(system, 'device-deleted', this.lastSeen);
    }
  }
}

/** The type `device`: an object that is set up, realized, and from then on reset. */
export abstract class Device extends QomObject {
  /** The type of bus that it plugs into, if any. */
  static busType: LazyTypeRef<Bus> | undefined = undefined;
  /** Whether it may be added to, or removed from, a running machine. */
  static hotpluggable: boolean = true;
  /** Whether `addDevice`, and so a machine's user, may create it. */
  static userCreatable: boolean = true;

  constructor() {
    super();
    ownState(this).device = new LivingDevice(ownState(this));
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
        const { statics, bus } = deviceRecordOf(device);
        return statics.hotpluggable && (!bus || isHotpluggableBus(bus));
      },
    },
    { name: 'parent_bus', link: 'bus', get: (device) => deviceRecordOf(device).bus?.bus },
  ],
});
