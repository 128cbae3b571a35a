// The whole map is saved, since the library cannot tell which mappings the guest made. To check a
// saved map without touching the machine, a load first builds it from stand-ins for the regions.

import { show } from '../../../base/arguments';
import { messageOf } from '../../../base/error';
import { hex } from '../../../hardware/common/integers';
import { checkPlacement, unmapWhenStopped } from '../../../hardware/memory/map/map-region';
import { BYTE_ORDERS, WHOLE_SPACE } from '../../../hardware/memory/region/address';
import { RegionState } from '../../../hardware/memory/region/region-state';
import { systemMemoryOf } from '../../../hardware/memory/space/system-memory';
import type { Data } from '../../core/data';
import type { Loading, Saving, SystemPart } from '../../core/parts';
import { Reader } from '../../core/reader';
import { nameOf, regionNamed, regionsOf } from './region-names';

/** Where a region is. One that is not mapped still shows its last address and priority. */
interface Placement {
  readonly region: RegionState;
  readonly container: RegionState | undefined;
  readonly address: bigint;
  readonly priority: number;
  /** Whether it was mapped without a priority, and so may not overlap its like. */
  readonly exclusive: boolean;
  readonly enabled: boolean;
}

export const memoryMapPart: SystemPart = {
  name: 'memory-map',

  save(saving) {
    const all = [...regionsOf(saving).values()];
    // Among equal priorities the newest shows, so each container's regions keep their order.
    const mapped = all.flatMap(({ subregions }) => [...(subregions ?? [])]);
    const others = all.filter(({ container }) => !container || !isNamed(container));
    const regions = [...others, ...mapped].map((region) => saveRegion(region, saving));
    return { byteOrder: systemMemoryOf(saving.system).byteOrder, regions };
  },

  prepare(data, loading) {
    const saved = new Reader(data, 'a memory map', loading);
    const byteOrder = saved.choice('byteOrder', BYTE_ORDERS);
    const placements = saved.children('regions', 'a region').map((at) => placementOf(at, loading));
    checkPlacements(placements, loading);
    const regions = [...regionsOf(loading).values()];
    return () => {
      systemMemoryOf(loading.system).byteOrder = byteOrder;
      restore(placements, regions);
    };
  },
};

function isNamed({ isSystemMemory, state }: RegionState): boolean {
  return isSystemMemory || state.isInTree();
}

function saveRegion(region: RegionState, saving: Saving): Data {
  const { kind, size, container, address, priority, enabled, target } = region;
  return {
    name: nameOf(region, saving),
    kind,
    size,
    ...(target && { target: nameOf(target, saving), offset: region.targetOffset }),
    ...(container && { container: nameOf(container, saving) }),
    address,
    priority,
    exclusive: container?.disjoint?.find(address, region.end) === region,
    enabled,
  };
}

function placementOf(saved: Reader, loading: Loading): Placement {
  const linked = (key: string): RegionState | undefined =>
    saved.has(key) ? regionNamed(saved.string(key), loading) : undefined;
  const region = regionNamed(saved.string('name'), loading);
  const [kind, size, target] = [saved.string('kind'), saved.bigint('size'), linked('target')];
  if (kind !== region.kind || size !== region.size) {
    loading.refuse(
      `has ${hex(region.size)} bytes of ${region.kind} as the region ${region.label()}, where the ` +
        `snapshot has ${hex(size)} of ${show(kind)}. Build it the same way`,
    );
  }
  if (target !== region.target || (target && saved.bigint('offset') !== region.targetOffset)) {
    loading.refuse(
      `has an alias ${region.label()} that shows other bytes in the snapshot. Build it the same way`,
    );
  }
  const address = saved.bigint('address');
  if (address >= WHOLE_SPACE) loading.refuse(`cannot have ${region.label()} beyond 2 ** 64`);
  return {
    region,
    container: linked('container'),
    address,
    priority: saved.integer('priority', -(2 ** 31), 2 ** 31 - 1),
    exclusive: saved.boolean('exclusive'),
    enabled: saved.boolean('enabled'),
  };
}

/** Applies the rules of `mapRegion`: no region twice, out of bounds, overlapping or in itself. */
function checkPlacements(placements: readonly Placement[], loading: Loading): void {
  const standIns = new Map<RegionState, RegionState>();
  for (const { region } of placements) {
    if (standIns.has(region)) loading.refuse(`has ${region.label()} twice in the snapshot`);
    const { name, kind, size, owner, targetOffset } = region;
    const fields = { name, kind, size, owner, targetOffset };
    standIns.set(region, Object.assign(new RegionState(region.state), fields));
  }
  const standIn = (region: RegionState): RegionState =>
    standIns.get(region) ??
    loading.refuse(`has a region ${region.label()} that the snapshot lacks`);
  for (const [{ target }, alias] of standIns) {
    alias.target = target && standIn(target);
    if (alias.target) (alias.target.aliases ??= new Set()).add(alias);
  }
  for (const { region, container, address, priority, exclusive } of placements) {
    if (!container) continue;
    const [inner, outer] = [standIn(region), standIn(container)];
    try {
      checkPlacement(outer, address, inner, exclusive ? undefined : priority);
    } catch (error) {
      loading.refuse(`cannot take the snapshot's memory map (${messageOf(error)})`);
    }
    inner.map(outer, address, exclusive ? undefined : priority);
  }
}

function restore(placements: readonly Placement[], regions: readonly RegionState[]): void {
  // The reset before this may have run any code, and so may have finalized regions.
  const alive = placements.filter((at) => !at.region.state.finalized);
  // A mapping that stays where it is still ends with whatever made it.
  const kept = new Map<RegionState, RegionState['cancelAutoUnmap']>();
  for (const { region, container, address } of alive) {
    if (!container || region.container !== container || region.address !== address) continue;
    kept.set(region, region.cancelAutoUnmap);
    region.cancelAutoUnmap = undefined;
  }
  for (const region of regions) {
    region.unmap();
    for (const inner of region.subregions ?? []) inner.unmap();
  }
  for (const { region, container, address, priority, exclusive, enabled } of alive) {
    Object.assign(region, { address, priority, enabled }).dropFlatViews();
    if (!container || container.state.finalized) continue;
    region.map(container, address, exclusive ? undefined : priority);
    if (kept.has(region)) region.cancelAutoUnmap = kept.get(region);
    else unmapWhenStopped(region);
  }
}
