import { checkOptions, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { Device } from '../../../device/device';
import { isRealized } from '../../../device/realize';
import { record } from '../../../object/core/journal';
import { ObjectSlot } from '../../../object/core/slots';
import { stateOf } from '../../../object/core/state';
import { cast } from '../../../type/queries/casts';
import type { Address } from '../region/address';
import { regionStateOf, regionOf, type MemoryRegion } from '../region/memory-region';
import type { RegionState } from '../region/region-state';
import { addMapping, type MapRegionOptions } from './map-region';

/** The options of `mapDevice`. */
export interface MapDeviceOptions extends MapRegionOptions {
  /** Which of the device's regions. The default is 0. */
  readonly index?: number;
}

const exposed = new ObjectSlot<RegionState[]>();

/** Offers a region for the board to map, as the device's next one. QEMU: `sysbus_init_mmio`. */
export function exposeMmio(device: Device, region: MemoryRegion): void {
  addMmio(device, region, 'push');
}

/** Adds a region to either end of a device's list. The region of its registers goes first. */
export function addMmio(device: Device, region: MemoryRegion, end: 'push' | 'unshift'): void {
  const state = stateOf(cast(device, Device));
  const added = regionStateOf(region);
  const regions = exposed.get(state) ?? [];
  if (regions.includes(added)) {
    throw new QomError(
      'invalid-argument',
      `${state.label()} exposes '${added.name}' already. Remove one call of exposeMmio().`,
    );
  }
  regions[end](added);
  exposed.set(state, regions);
  if (state.life !== 'constructing') record(() => regions.splice(regions.lastIndexOf(added), 1));
}

/** A device's MMIO regions, in order. */
export function mmioRegionsOf(device: Device): MemoryRegion[] {
  const regions = exposed.get(stateOf(cast(device, Device))) ?? [];
  return regions.filter(({ state }) => !state.finalized).map(regionOf);
}

/** One of the regions that a device offers for mapping. QEMU: `sysbus_mmio_get_region`. */
export function mmioOf(device: Device, index: number = 0): MemoryRegion {
  const regions = mmioRegionsOf(device);
  if (Number.isInteger(index) && regions[index]) return regions[index];
  const fix =
    regions.length === 0
      ? 'Give it a @register, or call exposeMmio().'
      : `Its last is ${regions.length - 1}.`;
  const hint = isRealized(device) ? '' : ' If its realize() exposes the region, realize it first.';
  throw new QomError(
    'out-of-range',
    `${stateOf(device).label()} has no MMIO region ${show(index)}. ${fix}${hint}`,
  );
}

/**
 * Puts a device's MMIO region at an address, until it is unrealized. QEMU: `sysbus_mmio_map`.
 *
 * ```ts
 * mapDevice(this.uart, 0x4000_4000);
 * ```
 */
export function mapDevice(device: Device, address: Address, options: MapDeviceOptions = {}): void {
  checkOptions(options, ['index', 'priority', 'into'], 'mapDevice');
  addMapping(regionStateOf(mmioOf(device, options.index)), address, options, stateOf(device));
}
