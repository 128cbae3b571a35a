// A snapshot names a region by its path. System memory is '', as it may be outside the tree.

import { show } from '../../../base/arguments';
import { MemoryRegion, regionStateOf } from '../../../hardware/memory/region/memory-region';
import type { RegionState } from '../../../hardware/memory/region/region-state';
import { systemMemoryOf } from '../../../hardware/memory/space/system-memory';
import type { Loading, Saving } from '../../core/parts';

const known = new WeakMap<Saving | Loading, Map<string, RegionState>>();

/** System memory and every region of the tree, by name. */
export function regionsOf(work: Saving | Loading): ReadonlyMap<string, RegionState> {
  if (known.has(work)) return known.get(work)!;
  const regions = new Map([['', regionStateOf(systemMemoryOf(work.system).root)]]);
  for (const state of work.objects) {
    const region = state.object instanceof MemoryRegion && regionStateOf(state.object);
    if (region && !region.isSystemMemory) regions.set(state.path()!, region);
  }
  known.set(work, regions);
  return regions;
}

export function nameOf(region: RegionState, saving: Saving): string {
  return (
    (region.isSystemMemory ? '' : region.state.path()) ??
    saving.refuse(
      `uses the region ${region.label()}, which is outside the tree and so cannot be stored. Add ` +
        'its owner to the machine',
    )
  );
}

export function regionNamed(name: string, loading: Loading): RegionState {
  return (
    regionsOf(loading).get(name) ??
    loading.refuse(`has no region ${show(name)}, but the snapshot does. Build it the same way`)
  );
}
