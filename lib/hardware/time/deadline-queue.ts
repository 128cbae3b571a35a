/** What a queue holds. The queue alone writes these fields. */
export interface Queued {
  deadline: bigint;
  /** Breaks ties: of two equal deadlines, the one set first comes first. */
  order: number;
  position: number;
}

/** Four children halve the depth, and their keys share a cache line. */
const CHILDREN = 4;

/** A heap whose entries know their places, so that moving or removing one is logarithmic. */
export class DeadlineQueue<Entry extends Queued> {
  private readonly entries: Entry[] = [];
  /** Each deadline as the nearest double, which settles most comparisons without its entry. */
  private readonly keys: number[] = [];
  private added = 0;

  get first(): Entry | undefined {
    return this.entries[0];
  }

  add(entry: Entry, deadline: bigint): void {
    entry.deadline = deadline;
    entry.order = this.added++;
    this.rise(entry, Number(deadline), this.entries.length);
  }

  remove({ position }: Entry): void {
    const last = this.entries.pop()!;
    const key = this.keys.pop()!;
    if (position < this.entries.length) this.rise(last, key, this.sinkGap(position));
  }

  /** Moves a gap down to a leaf. What fills it came from the bottom, and so seldom rises far. */
  private sinkGap(gap: number): number {
    const { entries, keys } = this;
    for (let child = CHILDREN * gap + 1; child < keys.length; child = CHILDREN * gap + 1) {
      const end = Math.min(child + CHILDREN, keys.length);
      for (let other = child + 1; other < end; other++) {
        if (this.isBefore(entries[other]!, keys[other]!, child)) child = other;
      }
      this.place(entries[child]!, keys[child]!, gap);
      gap = child;
    }
    return gap;
  }

  private rise(entry: Entry, key: number, gap: number): void {
    while (gap > 0) {
      const parent = Math.floor((gap - 1) / CHILDREN);
      if (!this.isBefore(entry, key, parent)) break;
      this.place(this.entries[parent]!, this.keys[parent]!, gap);
      gap = parent;
    }
    this.place(entry, key, gap);
  }

  private isBefore(entry: Entry, key: number, position: number): boolean {
    const otherKey = this.keys[position]!;
    if (key !== otherKey) return key < otherKey;
    const { deadline, order } = this.entries[position]!;
    return entry.deadline === deadline ? entry.order < order : entry.deadline < deadline;
  }

  private place(entry: Entry, key: number, position: number): void {
    this.entries[position] = entry;
    this.keys[position] = key;
    entry.position = position;
  }
}
