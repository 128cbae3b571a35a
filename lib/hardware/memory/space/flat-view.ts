import { firstIndexWhere, lesser } from '../region/address';
import type { Backing } from '../region/backing';
import { flatten } from './flatten';
import type { Span } from './flatten';
import type { RegionNode } from '../region/region-state';

/** The part of a span that numbers can address exactly, so that an access needs no bigint. */
export interface Window {
  readonly start: number;
  readonly end: number;
  /** Where the region's offset 0 would be. */
  readonly base: number;
  readonly backing: Backing;
  /**
   * The same, if it has registers. Called apart from other kinds, their short way is inlined whole,
   * which saves a fifth of an access.
   */
  readonly registers: Backing | undefined;
}

const EXACT_LIMIT = 2n ** 53n;
const RECENT_COUNT = 1024;

/** The flattened map of a region as it is now. A change makes a new one. */
export class FlatView {
  readonly spans: readonly Span[];
  private readonly windows: readonly Window[];
  /** The window last found in each group of pages, like a processor's TLB. */
  private readonly recent: (Window | undefined)[];

  constructor(root: RegionNode) {
    this.spans = flatten(root);
    this.windows = this.spans
      .filter(({ start }) => start < EXACT_LIMIT)
      .map(({ node, base, start, end }) => ({
        start: Number(start),
        end: Number(lesser(end, EXACT_LIMIT - 1n)),
        base: Number(base),
        backing: node.backing!,
        registers: node.backing!.hasRegisters ? node.backing : undefined,
      }));
    this.recent = new Array<Window | undefined>(RECENT_COUNT).fill(undefined);
  }

  /** The window that holds all of an access, if one does. */
  windowFor(address: number, size: number): Window | undefined {
    const slot = ((address >>> 12) ^ (address >>> 22)) & (RECENT_COUNT - 1);
    const window = this.recent[slot];
    if (window !== undefined && address >= window.start && address + size <= window.end) {
      return window;
    }
    return (this.recent[slot] = this.search(address, size));
  }

  /** The span that holds an address, or else the next one. */
  spanFrom(address: bigint): Span | undefined {
    return this.spans[firstIndexWhere(this.spans, ({ end }) => end > address)];
  }

  /** Not through `firstIndexWhere`, whose callback would be an allocation. */
  private search(address: number, size: number): Window | undefined {
    let low = 0;
    let high = this.windows.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const window = this.windows[middle]!;
      if (address < window.start) high = middle;
      else if (address >= window.end) low = middle + 1;
      else return address + size <= window.end ? window : undefined;
    }
    return undefined;
  }
}

export function viewFrom(root: RegionNode): FlatView {
  return root.view ?? (root.view = new FlatView(root));
}
