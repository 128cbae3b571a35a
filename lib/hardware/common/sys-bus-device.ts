import { Device, SystemBus } from '../../device/device';
import { registerBuiltIn } from '../../type/registry/register';

/** The type `sys-bus-device`: a device that the board maps and wires. QEMU: `SysBusDevice`. */
export abstract class SysBusDevice extends Device {
  static override busType: typeof Device.busType = SystemBus;
  static override userCreatable: boolean = false;
  /** The bytes in the region of its registers. The default is just enough words for them. */
  static mmioSize: number | undefined;
  /** The name of that region. The default is the type's. */
  static mmioName: string | undefined;
  /** Whether a narrow access reaches only its own bytes of a register, or stands for all of it. */
  static partialAccess: 'lanes' | 'whole' = 'lanes';
  /** The order of the bytes in its registers. */
  static byteOrder: 'little' | 'big' | undefined;
  /** Lets an access reach its registers while one of its handlers is running. */
  static reentrant: boolean = false;
}

registerBuiltIn({ name: 'sys-bus-device', class: SysBusDevice, abstract: true });
