import { firstIndexWhere, lesser } from '../region/address';
import type { Backing } from '../region/backing';
import { flatten, type FlatRange } from './flatten';
import type { RegionState } from '../region/region-state';

/** The part of a span that numbers can address exactly, so that an access needs no bigint. */
export interface NumberRange {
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
  readonly ranges: readonly FlatRange[];
  private readonly numberRanges: readonly NumberRange[];
  /** The window last found in each group of pages, like a processor's TLB. */
  private readonly recent: (NumberRange | undefined)[];

  constructor(root: RegionState) {
    this.ranges = flatten(root);
    this.numberRanges = this.ranges
      .filter(({ start }) => start < EXACT_LIMIT)
      .map(({ region, base, start, end }) => ({
        start: Number(start),
        end: Number(lesser(end, EXACT_LIMIT - 1n)),
        base: Number(base),
        backing: region.backing!,
        registers: region.backing!.hasRegisters ? region.backing : undefined,
      }));
    this.recent = new Array<NumberRange | undefined>(RECENT_COUNT).fill(undefined);
  }

  /** The window that holds all of an access, if one does. */
  rangeFor(address: number, size: number): NumberRange | undefined {
    const slot = ((address >>> 12) ^ (address >>> 22)) & (RECENT_COUNT - 1);
    const range = this.recent[slot];
    if (range !== undefined && address >= range.start && address + size <= range.end) {
      return range;
    }
    return (this.recent[slot] = this.search(address, size));
  }

  /** The span that holds an address, or else the next one. */
  rangeFrom(address: bigint): FlatRange | undefined {
    return this.ranges[firstIndexWhere(this.ranges, ({ end }) => end > address)];
  }

  /** Not through `firstIndexWhere`, whose callback would be an allocation. */
  private search(address: number, size: number): NumberRange | undefined {
    let low = 0;
    let high = this.numberRanges.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const range = this.numberRanges[middle]!;
      if (address < range.start) high = middle;
      else if (address >= range.end) low = middle + 1;
      else return address + size <= range.end ? range : undefined;
    }
    return undefined;
  }
}

export function flatViewOf(root: RegionState): FlatView {
  return (root.flatView ??= new FlatView(root)) as FlatView;
}
