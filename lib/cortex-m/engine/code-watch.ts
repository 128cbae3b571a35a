import { DirectMemory, type RamPage, type RamWindow } from '../../../index';

/** The code that has been read from one page of RAM. */
interface Watched {
  /** For each halfword, 1 if it has been decoded since it was last written. */
  readonly marks: Uint8Array;
  /** The windows through which it was read, by their first address. */
  readonly windows: Map<number, RamWindow>;
}

/** Reads instructions from RAM and ROM, and says when any of them is written or leaves the map. */
export class CodeWatch {
  private readonly watched = new Map<RamPage, Watched>();
  private last: RamWindow | undefined;

  constructor(
    private readonly direct: DirectMemory,
    /** Called before code is read from a place that may be in the table for writes. */
    private readonly protect: () => void,
    private readonly forget: (address: number, size: number) => void,
  ) {}

  /** Reads a halfword of code, if it is in RAM or ROM, and watches it from now on. */
  halfwordAt(address: number): number | undefined {
    let window = this.last;
    if (!window || address < window.start || address >= window.end) {
      window = this.last = this.direct.windowAt(address);
    }
    if (!window || address + 2 > window.end) return undefined;
    const at = window.offset + address - window.start;
    if (at & 1) return undefined;
    const { marks, windows } = this.watch(window.page);
    windows.set(window.start, window);
    if (marks[at >> 1] === 0) this.protect();
    marks[at >> 1] = 1;
    const { bytes } = window.page;
    return bytes[at]! | (bytes[at + 1]! << 8);
  }

  hasCode(page: RamPage, start: number, end: number): boolean {
    const marks = this.watched.get(page)?.marks;
    if (marks) for (let at = start >> 1; at * 2 < end; at++) if (marks[at] !== 0) return true;
    return false;
  }

  written(page: RamPage, start: number, end: number): void {
    if (!this.hasCode(page, start, end)) return;
    const { marks, windows } = this.watched.get(page)!;
    const [first, last] = [start & ~1, (end + 1) & ~1];
    marks.fill(0, first >> 1, last >> 1);
    for (const window of windows.values()) {
      const from = Math.max(window.start, window.start - window.offset + first);
      const to = Math.min(window.end, window.start - window.offset + last);
      if (from < to) this.forget(from, to - from);
    }
  }

  /** After a change to the map: forgets only the code whose addresses now show something else. */
  checkMap(): void {
    this.last = undefined;
    for (const { windows } of this.watched.values()) {
      for (const { start, end, page, offset } of windows.values()) {
        const now = this.direct.windowAt(start);
        if (now?.page === page && now.start === start && now.end === end && now.offset === offset)
          continue;
        windows.delete(start);
        this.forget(start, end - start);
      }
    }
  }

  private watch(page: RamPage): Watched {
    let watched = this.watched.get(page);
    if (!watched) {
      watched = { marks: new Uint8Array(DirectMemory.pageSize / 2), windows: new Map() };
      this.watched.set(page, watched);
      page.isWatched = true;
    }
    return watched;
  }
}
