import { checkOptions } from '../base/arguments';
import { realize, type Device } from '../device/device';
import { isRealized } from '../device/realize';
import { formatGuestLog, GUEST_LOG_CLASSES } from '../hardware/common/guest-log';
import { mapDevice, mmioOf } from '../hardware/memory/map/mmio';
import type { Address } from '../hardware/memory/region/address';
import { AddressSpace } from '../hardware/memory/space/address-space';
import { addressSpaceOf } from '../hardware/memory/space/system-memory';
import { systemOf, type System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import { reset } from '../reset/reset';

/** An address space for a test, with the guest log at hand. */
export interface TestBus extends AddressSpace {
  /** What `traceGuestLog` gives for the device's system. */
  readonly log: string[];
}

/** The options of `testBus`. */
export interface TestBusOptions {
  /** Maps the device here, and gives all of system memory. Without it, addresses are offsets. */
  readonly at?: Address;
  /** Which of the device's MMIO regions. The default is 0. */
  readonly index?: number;
}

/**
 * Reaches a device as firmware does, with no board. It realizes and resets one that is not realized.
 *
 * ```ts
 * const bus = testBus(create(Uart));
 * bus.write32(0x8, 1);
 * expect(bus.log).toEqual([]);
 * ```
 */
export function testBus(device: Device, options: TestBusOptions = {}): TestBus {
  checkOptions(options, ['at', 'index'], 'testBus');
  const { at, index } = options;
  const log = traceGuestLog(systemOf(device));
  if (!isRealized(device)) {
    realize(device);
    reset(device);
  }
  const { root, byteOrder } = addressSpaceOf(device);
  if (at !== undefined) mapDevice(device, at, { index });
  const space = new AddressSpace(at === undefined ? mmioOf(device, index) : root, { byteOrder });
  return Object.assign(space, { log });
}

/**
 * An array that gains a line, such as `guest-error /machine/uart ctrl: Bit 7 is reserved.`, for each
 * entry in a system's guest log from now on.
 */
export function traceGuestLog(system: System): string[] {
  const lines: string[] = [];
  for (const name of GUEST_LOG_CLASSES) {
    onTrace(system, name, (event) => lines.push(formatGuestLog(name, event)));
  }
  return lines;
}
