/** What a queue holds. The queue alone writes these fields. */
export interface Queued {
  deadline: bigint;
  /** Breaks ties: of two equal deadlines, the one set first comes first. */
  order: number;
  position: number;
}

/** A binary heap whose entries know their places, so that moving or removing one is logarithmic. */
export class DeadlineQueue<Entry extends Queued> {
  private readonly heap: Entry[] = [];
  private added = 0;

  get first(): Entry | undefined {
    return this.heap[0];
  }

  add(entry: Entry, deadline: bigint): void {
    entry.deadline = deadline;
    entry.order = this.added++;
    this.rise(entry, this.heap.length);
  }

  remove({ position }: Entry): void {
    const last = this.heap.pop()!;
    if (position < this.heap.length) this.rise(last, this.sinkGap(position));
  }

  /** Moves a gap down to a leaf. What fills it came from the bottom, and so seldom rises far. */
  private sinkGap(gap: number): number {
    const { heap } = this;
    for (let child = 2 * gap + 1; child < heap.length; child = 2 * gap + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1]!, heap[child]!)) child++;
      this.place(heap[child]!, gap);
      gap = child;
    }
    return gap;
  }

  private rise(entry: Entry, gap: number): void {
    while (gap > 0) {
      const above = (gap - 1) >> 1;
      const parent = this.heap[above]!;
      if (!isBefore(entry, parent)) break;
      this.place(parent, gap);
      gap = above;
    }
    this.place(entry, gap);
  }

  private place(entry: Entry, position: number): void {
    this.heap[position] = entry;
    entry.position = position;
  }
}

function isBefore(one: Queued, other: Queued): boolean {
  return (
    one.deadline < other.deadline || (one.deadline === other.deadline && one.order < other.order)
  );
}
