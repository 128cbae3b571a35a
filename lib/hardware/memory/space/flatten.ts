import { compare, greater, lesser } from '../region/address';
import type { RegionState } from '../region/region-state';

/** The addresses from `start` up to `end` show `region`, whose offset 0 would be at `base`. */
export interface FlatRange {
  readonly region: RegionState;
  readonly base: bigint;
  readonly start: bigint;
  end: bigint;
}

/** Resolves containers, aliases and priorities into sorted ranges that do not overlap. */
export function flatten(root: RegionState): FlatRange[] {
  const layers = layersOf(root);
  const edges = [...new Set(layers.flatMap(({ start, end }) => [start, end]))].sort(compare);
  const ranges: FlatRange[] = [];
  for (const [index, layer] of topmostLayers(layers, edges).entries()) {
    if (!layer) continue;
    const [start, end] = [edges[index]!, edges[index + 1]!];
    const last = ranges.at(-1);
    if (last?.end === start && last.region === layer.region && last.base === layer.base)
      last.end = end;
    else ranges.push({ region: layer.region, base: layer.base, start, end });
  }
  return ranges;
}

/** Each range at which a RAM, ROM or I/O region would show if nothing hid it, topmost first. */
function layersOf(root: RegionState): FlatRange[] {
  const layers: FlatRange[] = [];
  const pending: FlatRange[] = [{ region: root, base: 0n, start: 0n, end: root.size }];
  const addPending = (outer: FlatRange, region: RegionState, base: bigint): void => {
    const [start, end] = [greater(outer.start, base), lesser(outer.end, base + region.size)];
    if (start < end) pending.push({ region, base, start, end });
  };
  // The stack yields the lowest layer first: a region's own contents lie beneath its subregions.
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { region, base } = range;
    if (!region.enabled) continue;
    if (region.backing) layers.push(range);
    if (region.target) addPending(range, region.target, base - region.targetOffset);
    for (const inner of topmostFirst(region)) addPending(range, inner, base + inner.address);
  }
  return layers.reverse();
}

/** Subregions by falling priority, and among equals the newest first. */
export function topmostFirst({ subregions }: RegionState): RegionState[] {
  return [...(subregions ?? [])].reverse().sort((a, b) => b.priority - a.priority);
}

/** For the interval from each edge to the next, finds the topmost layer that covers it. */
function topmostLayers(
  layers: readonly FlatRange[],
  edges: readonly bigint[],
): (FlatRange | undefined)[] {
  const indexOf = new Map(edges.map((edge, index) => [edge, index]));
  const winners: (FlatRange | undefined)[] = edges.map(() => undefined);
  // A covered interval points to a later one, so that lower layers skip what is already taken.
  const skipTo = edges.map((_, index) => index);
  const nextUncovered = (from: number): number => {
    let at = from;
    while (skipTo[at] !== at) at = skipTo[at] = skipTo[skipTo[at]!]!;
    return at;
  };
  for (const layer of layers) {
    const end = indexOf.get(layer.end)!;
    for (let at = nextUncovered(indexOf.get(layer.start)!); at < end; at = nextUncovered(at)) {
      winners[at] = layer;
      skipTo[at] = at + 1;
    }
  }
  return winners;
}
