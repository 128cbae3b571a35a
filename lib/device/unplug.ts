import { show } from '../base/arguments';
import { QomError } from '../base/error';
import { onBehalfOf } from '../object/system/system';
import { detach } from '../object/tree/lifetime';
import type { Device } from './device';
import { deviceRecordOf, type DeviceRecord } from './records';
import { hotplugHandlerOf, isHotpluggableBus, tellHandler } from './system-devices';

/** Refuses a device that cannot be plugged into, or out of, a running machine. */
export function checkHotplugSupport(record: DeviceRecord, bus = record.bus): void {
  const refuse = (reason: string): never => {
    throw new QomError(
      'not-hotpluggable',
      `A '${record.state.type.name}' cannot be added or removed while the machine runs: ${reason}.`,
    );
  };
  if (!record.isHotpluggableType) refuse('its class sets static hotpluggable to false');
  if (bus && !isHotpluggableBus(bus)) {
    refuse(
      `bus '${bus.name}' is not hotpluggable. It needs a handler that allows it: see setHotplugHandler()`,
    );
  }
  if (!bus && !hotplugHandlerOf(record)) {
    refuse("it is on no bus, and the machine's hotplugHandlerFor() gives no handler");
  }
}

/**
 * Unplugs a device, as `device_del` does. If its handler has `unplugRequest`, this only asks.
 * QEMU: `qdev_unplug`.
 */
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

/**
 * Completes a removal that a handler's `unplugRequest` was asked for.
 * QEMU: `hotplug_handler_unplug`.
 */
export function finishUnplug(device: Device): void {
  unplug(requested(device));
}

/** Turns down a removal that a handler's `unplugRequest` was asked for. */
export function cancelUnplug(device: Device): void {
  requested(device).unplugPending = false;
}

/**
 * Makes `removeDevice` refuse, giving `reason`. Returns a function that lifts the block.
 * QEMU: `qdev_add_unplug_blocker`.
 */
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
