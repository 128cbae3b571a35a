import { compare, greater, lesser } from '../region/address';
import type { RegionNode } from '../region/region-state';

/** The addresses from `start` up to `end`, at which a region shows. Its offset 0 would be at `base`. */
export interface Span {
  readonly node: RegionNode;
  readonly base: bigint;
  readonly start: bigint;
  end: bigint;
}

/** What answers at each address of `root`, in order, with neighbours that continue each other joined. */
export function flatten(root: RegionNode): Span[] {
  const layers = layersOf(root);
  const edges = [...new Set(layers.flatMap(({ start, end }) => [start, end]))].sort(compare);
  const spans: Span[] = [];
  for (const [index, layer] of topmostLayers(layers, edges).entries()) {
    if (!layer) continue;
    const [start, end] = [edges[index]!, edges[index + 1]!];
    const last = spans.at(-1);
    if (last?.end === start && last.node === layer.node && last.base === layer.base) last.end = end;
    else spans.push({ node: layer.node, base: layer.base, start, end });
  }
  return spans;
}

/** Every appearance of a region that has contents, topmost first. */
function layersOf(root: RegionNode): Span[] {
  const layers: Span[] = [];
  const pending: Span[] = [{ node: root, base: 0n, start: 0n, end: root.size }];
  const addPending = (outer: Span, node: RegionNode, base: bigint): void => {
    const [start, end] = [greater(outer.start, base), lesser(outer.end, base + node.size)];
    if (start < end) pending.push({ node, base, start, end });
  };
  // Found from the bottom up: a region's own contents lie beneath its subregions.
  for (let span = pending.pop(); span; span = pending.pop()) {
    const { node, base } = span;
    if (!node.enabled) continue;
    if (node.backing) layers.push(span);
    if (node.target) addPending(span, node.target, base - node.targetOffset);
    for (const inner of topmostFirst(node)) addPending(span, inner, base + inner.address);
  }
  return layers.reverse();
}

/** Subregions by falling priority, and among equals the newest first. */
export function topmostFirst({ subregions }: RegionNode): RegionNode[] {
  return [...(subregions ?? [])].reverse().sort((a, b) => b.priority - a.priority);
}

/** For the stretch after each edge, the first layer that covers it. No stretch is visited twice. */
function topmostLayers(layers: readonly Span[], edges: readonly bigint[]): (Span | undefined)[] {
  const indexOf = new Map(edges.map((edge, index) => [edge, index]));
  const winners: (Span | undefined)[] = edges.map(() => undefined);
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
