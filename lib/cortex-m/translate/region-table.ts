import type { Step } from './region';
import { Area, SLOTS, bucketOf } from './runtime';
import type { Exported, Table } from './web-assembly';

export interface Region {
  readonly entry: number;
  /** The addresses of its instructions, all of which lie from `start` to before `end`. */
  readonly addresses: ReadonlySet<number>;
  readonly start: number;
  readonly end: number;
  /** Those of the addresses that are not in an inlined function. */
  readonly own: ReadonlySet<number>;
  readonly size: number;
}

const ADDRESSES = Area.Addresses / 4;
const LINKS = Area.Links / 4;

/** The translated regions, and the hash table in which the runtime's `dispatch` finds them. */
export class RegionTable {
  /** How many instructions the regions have together. */
  instructions = 0;
  private readonly bySlot = new Map<number, Region>();
  private readonly freeSlots = Array.from({ length: SLOTS - 1 }, (_, index) => index + 1);

  constructor(
    private readonly words: Int32Array,
    private readonly table: Table,
  ) {
    // Each list ends in slot 0, so that must match no address.
    words[ADDRESSES] = 1;
  }

  get isFull(): boolean {
    return this.freeSlots.length === 0;
  }

  /** Whether a region starts at this address, which may be signed. */
  has(entry: number): boolean {
    const { words } = this;
    let slot = words[bucketOf(entry) >> 2]!;
    while (slot !== 0 && words[ADDRESSES + slot] !== (entry | 0)) slot = words[LINKS + slot]!;
    return slot !== 0;
  }

  covers(address: number): boolean {
    for (const { own } of this.bySlot.values()) if (own.has(address)) return true;
    return false;
  }

  add(entry: number, steps: readonly Step[], run: Exported): void {
    const { words } = this;
    const addressOf = (step: Step): number => step.instruction.address;
    const addresses = new Set(steps.map(addressOf));
    const own = new Set(steps.filter((step) => !step.inlined).map(addressOf));
    const [start, end] = [Math.min(...addresses), Math.max(...addresses) + 4];
    const slot = this.freeSlots.pop()!;
    this.bySlot.set(slot, { entry, addresses, start, end, own, size: steps.length });
    this.instructions += steps.length;
    this.table.set(slot, run);
    words[ADDRESSES + slot] = entry;
    words[LINKS + slot] = words[bucketOf(entry) >> 2]!;
    words[bucketOf(entry) >> 2] = slot;
  }

  /** Drops the regions that pass a test, and gives their entries. */
  drop(test: (region: Region) => boolean): number[] {
    const { words } = this;
    const entries = [];
    for (const [slot, region] of this.bySlot) {
      if (!test(region)) continue;
      let link = bucketOf(region.entry) >> 2;
      while (words[link] !== slot) link = LINKS + words[link]!;
      words[link] = words[LINKS + slot]!;
      this.table.set(slot, null);
      this.bySlot.delete(slot);
      this.freeSlots.push(slot);
      this.instructions -= region.size;
      entries.push(region.entry);
    }
    return entries;
  }
}
