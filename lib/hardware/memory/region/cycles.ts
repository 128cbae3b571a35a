import { greater, lesser } from './address';
import type { RegionState } from './region-state';

/** The offsets of `region` from `start` up to `end`. */
interface Window {
  readonly region: RegionState;
  readonly start: bigint;
  readonly end: bigint;
}

/**
 * Whether mapping `region` at `address` in `container` would make a region show itself. An alias
 * may show one part of a container in another part, so this follows ranges, not whole regions. A
 * hidden or disabled region counts, since it may show later.
 */
export function wouldShowItself(
  region: RegionState,
  container: RegionState,
  address: bigint,
): boolean {
  if (!container.visibleThrough().has(region)) return false;
  for (let outer: RegionState | undefined = container; outer; outer = outer.container) {
    if (outer === region) return true;
  }
  // Any other cycle passes twice through one alias. `path` has the aliases that led to the window.
  const path = new Set<RegionState>();
  const pending: (Window | { leave: RegionState })[] = [{ region, start: 0n, end: region.size }];
  const descend = (outer: Window, inner: RegionState, base: bigint): void => {
    const [start, end] = [greater(outer.start - base, 0n), lesser(outer.end - base, inner.size)];
    if (start < end) pending.push({ region: inner, start, end });
  };
  for (let step = pending.pop(); step; step = pending.pop()) {
    if ('leave' in step) {
      path.delete(step.leave);
      continue;
    }
    const { target, targetOffset, subregions = [] } = step.region;
    if (path.has(step.region)) return true;
    if (target) {
      path.add(step.region);
      pending.push({ leave: step.region });
      descend(step, target, -targetOffset);
    }
    for (const inner of subregions) descend(step, inner, inner.address);
    if (step.region === container) descend(step, region, address);
  }
  return false;
}
