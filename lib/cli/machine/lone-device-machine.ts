import { HotplugHandler, type Device } from '../../device/device';
import { Clock, connectClock, setClock } from '../../hardware/clocks/clock';
import { listClocks } from '../../hardware/clocks/declared-clocks';
import { divideRoundingUp } from '../../hardware/clocks/rate';
import { SysBusDevice } from '../../hardware/common/sys-bus-device';
import { Machine } from '../../hardware/machine/machine';
import { mapDevice, mmioRegionsOf } from '../../hardware/memory/map/mmio';
import { create } from '../../object/create/create';
import { addChild, pathOf } from '../../object/tree/children';
import type { TypeRef } from '../../type/core/type-info';
import { registerBuiltIn } from '../../type/registry/register';

const PAGE = 0x1000n;

/**
 * Stands in for a board, so that a `SysBusDevice` runs without one. It clocks each one that
 * `-device` adds, and maps their regions one after another.
 */
class LoneDeviceMachine extends Machine implements HotplugHandler {
  static override pluggableSysBusTypes: readonly TypeRef[] = [SysBusDevice];

  base = 0n;
  clockHz = 1_000_000n;
  private readonly clock = create(Clock);
  private nextAddress = 0n;

  prePlug(device: Device): void {
    for (const { direction, clock, source } of listClocks(device)) {
      if (direction === 'in' && !source) connectClock(this.clock, clock);
    }
  }

  plug(device: Device): void {
    for (const [index, { size }] of mmioRegionsOf(device).entries()) {
      mapDevice(device, this.nextAddress, { index });
      this.nextAddress = divideRoundingUp(this.nextAddress + size, PAGE) * PAGE;
    }
  }

  protected override realize(): void {
    addChild(this, 'clock', this.clock);
    setClock(this.clock, { hz: this.clockHz });
    this.nextAddress = this.base;
  }

  // The parts of a device are its own to clock and map.
  protected override hotplugHandlerFor(device: Device): HotplugHandler | undefined {
    const isUsers = /^\/machine\/peripheral(-anon)?\/[^/]+$/.test(pathOf(device) ?? '');
    return isUsers && device instanceof SysBusDevice ? this : undefined;
  }
}

/** Registers the type, and returns its name. Only a run that needs it does, so no other lists it. */
export function registerLoneDeviceMachine(): string {
  return registerBuiltIn({
    name: 'lone-device-machine',
    class: LoneDeviceMachine,
    description: 'clocks and maps devices that have no board',
    interfaces: [HotplugHandler],
    properties: [
      { name: 'base', kind: 'uint64', description: 'The address of the first region' },
      { name: 'clock-hz', member: 'clockHz', kind: 'uint64', description: 'The rate of the clock' },
    ],
  }).name;
}
