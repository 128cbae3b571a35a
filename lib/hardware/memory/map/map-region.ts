import { checkOptions, show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { noteUse } from '../../../device/unrealized-uses';
import { record } from '../../../object/core/journal';
import type { ObjectState } from '../../../object/core/state';
import { whenStopped } from '../../../object/tree/lifetime';
import { hex } from '../../common/integers';
import { checkedAddress, type Address } from '../region/address';
import { wouldShowItself } from '../region/cycles';
import { checkSameSystem, regionStateOf, type MemoryRegion } from '../region/memory-region';
import type { RegionState } from '../region/region-state';
import { AddressSpace } from '../space/address-space';
import { addressSpaceOf } from '../space/system-memory';

/** The options of `mapRegion`. */
export interface MapRegionOptions {
  /** Lets the region overlap others. The highest shows, and among equals the newest. */
  readonly priority?: number;
  /** An address space, or any region but an alias. The default is system memory. */
  readonly into?: MemoryRegion | AddressSpace;
}

/**
 * Puts a region at an address, by default in system memory. The mapping ends when the region's
 * owner is unrealized, or the object whose `realize` made it. QEMU: `memory_region_add_subregion`.
 */
export function mapRegion(
  region: MemoryRegion,
  address: Address,
  options: MapRegionOptions = {},
): void {
  checkOptions(options, ['priority', 'into'], 'mapRegion');
  addMapping(regionStateOf(region), address, options);
}

/** Unmaps a region if it is mapped. It keeps its contents. QEMU: `memory_region_del_subregion`. */
export function unmapRegion(region: MemoryRegion): void {
  regionStateOf(region).unmap();
}

/** Hides a region, or shows it again, while it stays mapped. QEMU: `memory_region_set_enabled`. */
export function setRegionEnabled(region: MemoryRegion, enabled: boolean): void {
  const state = regionStateOf(region);
  if (typeof enabled !== 'boolean') {
    throw new QomError(
      'invalid-argument',
      `setRegionEnabled takes true or false, not ${show(enabled)}.`,
    );
  }
  if (state.enabled === enabled) return;
  state.enabled = enabled;
  state.dropFlatViews();
}

/** Maps a region, and arranges to unmap it when its owner, or `device`, is unrealized. */
export function addMapping(
  region: RegionState,
  address: Address,
  options: MapRegionOptions,
  device?: ObjectState,
): void {
  const into = options.into ?? addressSpaceOf(region.state.object);
  const container = regionStateOf(into instanceof AddressSpace ? into.root : into);
  const start = checkedAddress(address, `The address of ${region.label()}`);
  const priority = options.priority ?? region.defaultPriority;
  checkSameSystem(container.state, region);
  checkPlacement(container, start, region, priority);
  region.map(container, start, priority);
  noteUse(device ?? region.owner, 'mapped', () => region.container === container);
  // A mapping that a constructor makes in its object's own container survives unrealize.
  if (container.owner?.life !== 'constructing') unmapWhenStopped(region, device);
}

/** Ends a region's present mapping when its owner or `device` stops, or the running step is undone. */
export function unmapWhenStopped(region: RegionState, device?: ObjectState): void {
  const unmap = (): void => {
    if (region.cancelAutoUnmap === cancel) region.unmap();
  };
  const removers = [region.owner, device].map((state) => state && whenStopped(state, unmap));
  const cancel = (): void => removers.forEach((remove) => remove?.());
  region.cancelAutoUnmap = cancel;
  record(unmap);
}

/** Throws unless the region may be mapped there. */
export function checkPlacement(
  container: RegionState,
  start: bigint,
  region: RegionState,
  priority: number | undefined,
): void {
  const end = start + region.size;
  const refusal = (): string =>
    `Cannot map ${region.label()} at ${hex(start)}-${hex(end - 1n)} in ${container.label()}`;
  if (priority !== undefined && (typeof priority !== 'number' || priority !== (priority | 0))) {
    throw new QomError(
      'invalid-argument',
      `${refusal()}: a priority is a signed 32-bit integer, not ${show(priority)}.`,
    );
  }
  if (region.size === 0n) {
    throw new QomError(
      'invalid-argument',
      'Cannot map a region that came from create(): it is empty. Use addRam(), addIo() or the like.',
    );
  }
  if (container.kind === 'alias') {
    throw new QomError(
      'invalid-argument',
      `${refusal()}: that is an alias. Map it in the alias's target, or over the alias with a priority.`,
    );
  }
  if (region.container) {
    throw new QomError(
      'already-mapped',
      `${refusal()}: it is at ${hex(region.address)} in ${region.container.label()}. To move it, call ` +
        'unmapRegion() first; to have it twice, use addAliasRegion().',
    );
  }
  if (wouldShowItself(region, container, start)) {
    throw new QomError(
      'cycle',
      `${refusal()}: it would contain itself. An alias may show only other parts of its container.`,
    );
  }
  if (end > container.size) {
    throw new QomError(
      'out-of-range',
      `${refusal()}: that has only ${hex(container.size)} bytes. To map a part, use addAliasRegion().`,
    );
  }
  const other = priority === undefined && container.disjoint?.find(start, end);
  if (!other) return;
  throw new QomError(
    'region-overlap',
    `${refusal()}: ${other.label()} is at ${hex(other.address)}-${hex(other.end - 1n)}. If they ` +
      'are meant to overlap, give one a { priority }.',
  );
}
