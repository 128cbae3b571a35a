/** What a queue holds. The queue alone writes these fields. */
export interface Queued {
  deadline: bigint;
  /** Breaks ties: of two equal deadlines, the one set first comes first. */
  order: number;
  position: number;
}

function isBefore(one: Queued, other: Queued): boolean {
  return one.deadline === other.deadline ? one.order < other.order : one.deadline < other.deadline;
}

/** A binary heap, earliest first. Each entry knows its index, so removing any one is logarithmic. */
export class DeadlineQueue<Entry extends Queued> {
  private readonly entries: Entry[] = [];
  private added = 0;

  get first(): Entry | undefined {
    return this.entries[0];
  }

  add(entry: Entry, deadline: bigint): void {
    entry.deadline = deadline;
    entry.order = this.added++;
    this.moveUp(entry, this.entries.length);
  }

  /** Moves the gap that the entry leaves down to a leaf, and fills it with the last entry. */
  remove({ position: gap }: Entry): void {
    const { entries } = this;
    const last = entries.pop()!;
    if (gap === entries.length) return;
    for (let child = 2 * gap + 1; child < entries.length; child = 2 * gap + 1) {
      if (child + 1 < entries.length && isBefore(entries[child + 1]!, entries[child]!)) child++;
      this.store(entries[child]!, gap);
      gap = child;
    }
    this.moveUp(last, gap);
  }

  private moveUp(entry: Entry, gap: number): void {
    while (gap > 0) {
      const parent = (gap - 1) >> 1;
      if (!isBefore(entry, this.entries[parent]!)) break;
      this.store(this.entries[parent]!, gap);
      gap = parent;
    }
    this.store(entry, gap);
  }

  private store(entry: Entry, position: number): void {
    this.entries[position] = entry;
    entry.position = position;
  }
}
