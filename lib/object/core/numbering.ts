/** Finds the lowest free index for `name[*]` without scanning those in use. */
export class Numbering {
  private next = 0;
  /** The freed indices below `next`, as a binary heap with the lowest first. */
  private readonly holes: number[] = [];
  private readonly inHeap = new Set<number>();

  /** Gives the lowest free index. `isTaken` is asked too, since `name[3]` can be added by name. */
  take(isTaken: (index: number) => boolean): number {
    for (;;) {
      const index = this.holes.length > 0 ? this.popHole() : this.next++;
      if (!isTaken(index)) return index;
    }
  }

  free(index: number): void {
    if (index >= this.next || this.inHeap.has(index)) return;
    this.inHeap.add(index);
    const { holes } = this;
    let at = holes.length;
    for (; at > 0 && holes[(at - 1) >> 1]! > index; at = (at - 1) >> 1) {
      holes[at] = holes[(at - 1) >> 1]!;
    }
    holes[at] = index;
  }

  private popHole(): number {
    const { holes } = this;
    const lowest = holes[0]!;
    const last = holes.pop()!;
    this.inHeap.delete(lowest);
    let at = 0;
    for (let child = 1; child < holes.length; child = 2 * at + 1) {
      if (child + 1 < holes.length && holes[child + 1]! < holes[child]!) child++;
      if (holes[child]! >= last) break;
      holes[at] = holes[child]!;
      at = child;
    }
    if (holes.length > 0) holes[at] = last;
    return lowest;
  }
}
