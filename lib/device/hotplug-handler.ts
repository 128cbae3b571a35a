import { ObjectInterface } from '../object/core/qom-object';
import { refusePromise } from '../type/hooks/chaining';
import { peekRecord } from '../type/core/instance';
import { registerBuiltIn } from '../type/registry/register';
import type { Bus } from './bus';
import type { Device } from './device';

/** The interface of a controller that wires devices in and out. A method refuses by throwing. */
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

/** Calls a method if the handler has it. An async one could not refuse in time, so it is an error. */
export function tellHandler(
  handler: HotplugHandler,
  method: 'prePlug' | 'plug' | 'unplugRequest' | 'unplug',
  device: Device,
): void {
  const className = peekRecord(handler)?.type.className ?? 'HotplugHandler';
  refusePromise(handler[method]?.(device), { className, method }, device);
}
