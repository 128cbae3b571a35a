import { SystemBus } from '../device/bus';
import { Device } from '../device/device';
import { registerBuiltIn } from '../type/register';

/** The type `sys-bus-device`: a device that the board itself wires up. It finds its bus by itself. */
export abstract class SysBusDevice extends Device {
  static override busType: typeof Device.busType = SystemBus;
  static override userCreatable: boolean = false;
}

registerBuiltIn({ name: 'sys-bus-device', class: SysBusDevice, abstract: true });
