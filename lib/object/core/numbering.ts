import { Heap } from '../../base/heap';

/** Finds the lowest free index for `name[*]` without scanning those in use. */
export class Numbering {
  private next = 0;
  /** The freed indices below `next`, lowest first. The set keeps one from being queued twice. */
  private readonly freed = new Heap<{ index: number; position: number }>(
    (a, b) => a.index < b.index,
  );
  private readonly isFreed = new Set<number>();

  /** Gives the lowest free index. `isTaken` is asked too, since `name[3]` can be added by name. */
  take(isTaken: (index: number) => boolean): number {
    for (;;) {
      const lowest = this.freed.first;
      if (lowest) this.freed.remove(lowest);
      const index = lowest?.index ?? this.next++;
      this.isFreed.delete(index);
      if (!isTaken(index)) return index;
    }
  }

  free(index: number): void {
    if (index >= this.next || this.isFreed.has(index)) return;
    this.isFreed.add(index);
    this.freed.add({ index, position: 0 });
  }
}
