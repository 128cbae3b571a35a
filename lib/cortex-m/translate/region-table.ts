import type { Step } from './region';
import { Area, SLOTS, bucketOf } from './runtime';
import type { Exported, Table } from './web-assembly';

export interface Region {
  readonly entry: number;
  readonly run: Exported;
  /** The regions whose functions it calls directly, and which it therefore cannot outlive. */
  readonly callees: readonly Region[];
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
    return this.slotOf(entry) !== 0;
  }

  at(entry: number): Region | undefined {
    return this.bySlot.get(this.slotOf(entry));
  }

  private slotOf(entry: number): number {
    const { words } = this;
    let slot = words[bucketOf(entry) >> 2]!;
    while (slot !== 0 && words[ADDRESSES + slot] !== (entry | 0)) slot = words[LINKS + slot]!;
    return slot;
  }

  covers(address: number): boolean {
    for (const { own } of this.bySlot.values()) if (own.has(address)) return true;
    return false;
  }

  add(entry: number, steps: readonly Step[], callees: readonly Region[], run: Exported): void {
    const { words } = this;
    const addressOf = (step: Step): number => step.instruction.address;
    const addresses = new Set(steps.map(addressOf));
    const own = new Set(steps.filter((step) => !step.inlined).map(addressOf));
    const [start, end] = [Math.min(...addresses), Math.max(...addresses) + 4];
    const slot = this.freeSlots.pop()!;
    this.bySlot.set(slot, { entry, run, callees, addresses, start, end, own, size: steps.length });
    this.instructions += steps.length;
    this.table.set(slot, run);
    words[ADDRESSES + slot] = entry;
    words[LINKS + slot] = words[bucketOf(entry) >> 2]!;
    words[bucketOf(entry) >> 2] = slot;
  }

  /** Drops the regions that pass a test, and their callers. It gives their entries, oldest first. */
  drop(test: (region: Region) => boolean): number[] {
    const { words } = this;
    const dropped = new Set<Region>();
    // A region is always younger than its callees, so one pass finds every caller.
    for (const [slot, region] of this.bySlot) {
      if (!test(region) && !region.callees.some((callee) => dropped.has(callee))) continue;
      let link = bucketOf(region.entry) >> 2;
      while (words[link] !== slot) link = LINKS + words[link]!;
      words[link] = words[LINKS + slot]!;
      this.table.set(slot, null);
      this.bySlot.delete(slot);
      this.freeSlots.push(slot);
      this.instructions -= region.size;
      dropped.add(region);
    }
    return [...dropped].map(({ entry }) => entry);
  }
}
