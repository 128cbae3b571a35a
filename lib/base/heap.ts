/** What a heap holds. The heap keeps each entry's index in it, so that any one is quick to remove. */
export interface HeapEntry {
  position: number;
}

/** A binary heap: a queue in which the entry that `isBefore` all others comes first. */
export class Heap<Entry extends HeapEntry> {
  private readonly entries: Entry[] = [];

  constructor(private readonly isBefore: (one: Entry, other: Entry) => boolean) {}

  get first(): Entry | undefined {
    return this.entries[0];
  }

  /** Every entry, in order. */
  sorted(): Entry[] {
    return [...this.entries].sort((one, other) => (this.isBefore(one, other) ? -1 : 1));
  }

  add(entry: Entry): void {
    this.moveUp(entry, this.entries.length);
  }

  /** Moves the gap that the entry leaves down to a leaf, and fills it with the last entry. */
  remove({ position: gap }: Entry): void {
    const { entries, isBefore } = this;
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
      if (!this.isBefore(entry, this.entries[parent]!)) break;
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
