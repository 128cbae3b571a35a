import { firstIndexWhere, lesser } from '../region/address';
import type { Backing } from '../region/backing';
import type { RegionState } from '../region/region-state';
import { flatten, type FlatRange } from './flatten';

/** A `FlatRange` below 2 ** 53, in numbers, so that a common access needs no bigint. */
export interface NumberRange {
  readonly start: number;
  readonly end: number;
  /** Where the region's offset 0 would be. */
  readonly base: number;
  readonly backing: Backing;
  /** `backing` again, if it has registers. V8 inlines a call that only ever sees that one class. */
  readonly registers: Backing | undefined;
}

const EXACT_LIMIT = 2n ** 53n;
const RECENT_COUNT = 1024;

/** Which region answers at each address, as of the last change to the map. QEMU: `FlatView`. */
class FlatView {
  readonly ranges: readonly FlatRange[];
  private readonly numberRanges: readonly NumberRange[];
  /** The range last found for each hash of a page number, like a processor's TLB. */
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

  /** The range that holds all of an access, if one does. */
  rangeFor(address: number, size: number): NumberRange | undefined {
    const hash = ((address >>> 12) ^ (address >>> 22)) & (RECENT_COUNT - 1);
    const range = this.recent[hash];
    if (range !== undefined && address >= range.start && address + size <= range.end) return range;
    return (this.recent[hash] = this.search(address, size));
  }

  /** The range that holds an address, or else the next one above it. */
  rangeFrom(address: bigint): FlatRange | undefined {
    return this.ranges[firstIndexWhere(this.ranges, ({ end }) => end > address)];
  }

  /** A binary search, written out because a callback for `firstIndexWhere` would be allocated. */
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
