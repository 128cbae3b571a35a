import { detach } from '../object/tree/lifetime';
import { onBehalfOf } from '../object/system/system';
import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { hotplugHandlerOf, isHotpluggableBus } from './system-devices';
import type { Device } from './device';
import { tellHandler } from './hotplug-handler';
import { deviceRecordOf } from './records';
import type { DeviceRecord } from './records';

/** Refuses a device that cannot be plugged into, or out of, a running machine. */
export function checkHotplugSupport(record: DeviceRecord, bus = record.bus): void {
  const refuse = (reason: string): never => {
    throw new QomError(
      'not-hotpluggable',
      `A '${record.state.type.name}' cannot be added or removed while the machine runs: ${reason}.`,
    );
  };
  if (!record.statics.hotpluggable) refuse('its class sets static hotpluggable to false');
  if (bus && !isHotpluggableBus(bus)) {
    refuse(
      `bus '${bus.name}' is not hotpluggable. It needs a handler that allows it: see setHotplugHandler()`,
    );
  }
  if (!bus && !hotplugHandlerOf(record)) {
    refuse("it is on no bus, and the machine's hotplugHandlerFor() gives no handler");
  }
}

/** Unplugs a device, as `device_del` does. If its handler has `unplugRequest`, this only asks. */
export function removeDevice(device: Device): void {
  const record = deviceRecordOf(device);
  const [blocker] = record.unplugBlockers ?? [];
  let reason = blocker?.reason;
  if (record.unplugPending)
    reason ??= 'its removal is pending, until finishUnplug() or cancelUnplug()';
  if (!record.state.parent) reason ??= 'it is not plugged in';
  if (reason !== undefined) {
    throw new QomError('unplug-refused', `Cannot remove ${record.state.label()}: ${reason}.`);
  }
  checkHotplugSupport(record);
  const handler = hotplugHandlerOf(record)!;
  if (!handler.unplugRequest) return unplug(record);
  record.unplugPending = true;
  try {
    onBehalfOf(device, () => tellHandler(handler, 'unplugRequest', device));
  } catch (error) {
    record.unplugPending = false;
    throw error;
  }
}

/** For a hotplug handler: completes a removal that it was asked for. */
export function finishUnplug(device: Device): void {
  unplug(requested(device));
}

/** For a hotplug handler: turns down a removal that it was asked for. */
export function cancelUnplug(device: Device): void {
  requested(device).unplugPending = false;
}

/** Makes `removeDevice` refuse, giving `reason`. Returns a function that lifts the block. */
export function blockUnplug(device: Device, reason: string): () => void {
  if (typeof reason !== 'string') {
    throw new QomError(
      'invalid-argument',
      `blockUnplug takes a reason as text, not ${show(reason)}.`,
    );
  }
  const blockers = (deviceRecordOf(device).unplugBlockers ??= new Set());
  const blocker = { reason };
  blockers.add(blocker);
  return () => void blockers.delete(blocker);
}

function requested(device: Device): DeviceRecord {
  const record = deviceRecordOf(device);
  if (record.unplugPending) return record;
  throw new QomError(
    'unplug-refused',
    `No removal of ${record.state.label()} is pending. Start one with removeDevice().`,
  );
}

function unplug(record: DeviceRecord): void {
  const handler = hotplugHandlerOf(record);
  if (handler) onBehalfOf(record.device, () => tellHandler(handler, 'unplug', record.device));
  detach(record.state);
}
