import type { BusMaster, DirectMemory } from '../../../index';
import { Mode } from '../ir/statements';
import type { Core, Watchpoint } from '../state/core';
import { PAGE_SIZE, READ_TABLE, WRITE_TABLE } from '../state/layout';
import { CCR_UNALIGN_TRP, Word } from '../state/words';
import type { CodeWatch } from './code-watch';
import { PageTable, RamPool } from './page-table';
import { extend, type SharedMemory } from './shared-memory';

type Direction = 'read' | 'write';

export interface DataBusParts {
  readonly core: Core;
  readonly memory: SharedMemory;
  readonly master: BusMaster;
  readonly direct: DirectMemory;
  readonly watch: CodeWatch;
  /** An access has met a watchpoint. True means that it must not happen. */
  watchpointHit(watchpoint: Watchpoint, address: number): boolean;
  /** A device has thrown. The error must not pass through a back end, which holds registers. */
  fail(error: unknown, address: number): void;
}

/**
 * The slow way to memory, with every check. It enters a page in a table only if no access to that
 * page needs a check, so the MPU, watchpoints and the watch on code all work by keeping pages out.
 */
export class DataBus {
  readonly reads: PageTable;
  readonly writes: PageTable;
  watchpoints: readonly Watchpoint[] = [];
  private readonly pool: RamPool;
  private readonly core: Core;
  private readonly memory: SharedMemory;
  private readonly master: BusMaster;

  constructor(private readonly parts: DataBusParts) {
    ({ core: this.core, memory: this.memory, master: this.master } = parts);
    this.reads = new PageTable(this.memory, READ_TABLE);
    this.writes = new PageTable(this.memory, WRITE_TABLE);
    this.pool = new RamPool(this.memory);
  }

  forgetPages(): void {
    this.reads.clear();
    this.writes.clear();
  }

  readonly load = (address: number, mode: number): number => {
    const size = mode & Mode.Size;
    if (!isPlain(address, mode) || !this.reads.isDevice(address)) {
      if (!this.admit(address >>> 0, mode, 'read')) return 0;
      const offset = this.reads.offsetOf(address, size);
      if (offset !== 0) return this.memory.read(offset, mode);
    }
    try {
      const value = this.read(address >>> 0, size);
      if (this.master.result === 'ok') return extend(value, mode);
      this.core.raise('PRECISERR', address >>> 0);
    } catch (error) {
      this.parts.fail(error, address);
    }
    return 0;
  };

  readonly store = (address: number, value: number, mode: number): void => {
    const size = mode & Mode.Size;
    if (!isPlain(address, mode) || !this.writes.isDevice(address)) {
      if (!this.admit(address >>> 0, mode, 'write')) return;
      const offset = this.writes.offsetOf(address, size);
      if (offset !== 0) return this.memory.write(offset, value, mode);
    }
    try {
      if (!this.write(address >>> 0, value, size)) this.core.raise('PRECISERR', address >>> 0);
    } catch (error) {
      this.parts.fail(error, address);
    }
  };

  readWord(address: number): number | undefined {
    const offset = this.reads.offsetOf(address, 4);
    if (offset !== 0) return this.memory.read(offset, 4);
    this.enter(address >>> 0, 'read');
    const value = this.read(address >>> 0, 4);
    return this.master.result === 'ok' ? value | 0 : undefined;
  }

  writeWord(address: number, value: number): boolean {
    const offset = this.writes.offsetOf(address, 4);
    if (offset !== 0) {
      this.memory.write(offset, value, 4);
      return true;
    }
    this.enter(address >>> 0, 'write');
    return this.write(address >>> 0, value, 4);
  }

  copyWords(
    address: number,
    direction: Direction,
    words: Int32Array,
    first: number,
    count: number,
  ): boolean {
    const at = this.tableFor(direction).offsetOf(address, 4 * count) >> 2;
    if (at === 0) return false;
    const ram = this.memory.words;
    if (direction === 'read') for (let n = 0; n < count; n++) words[first + n] = ram[at + n]!;
    else for (let n = 0; n < count; n++) ram[at + n] = words[first + n]!;
    return true;
  }

  private read(address: number, size: number): number {
    const { master } = this;
    if (size === 4) return master.read32(address);
    return size === 2 ? master.read16(address) : master.read8(address);
  }

  private write(address: number, value: number, size: number): boolean {
    const { master } = this;
    if (size === 4) master.write32(address, value);
    else if (size === 2) master.write16(address, value & 0xffff);
    else master.write8(address, value & 0xff);
    // As in QEMU, a write to ROM is lost without a fault.
    return master.result === 'ok' || this.parts.direct.windowAt(address)?.page.isRom === true;
  }

  /** Makes every check of an access. If one fails, the instruction has been abandoned. */
  private admit(address: number, mode: number, direction: Direction): boolean {
    const { core } = this;
    const size = mode & Mode.Size;
    const isAligned = (address & (size - 1)) === 0;
    if (!isAligned && (mode & Mode.Aligned || core.words[Word.Ccr]! & CCR_UNALIGN_TRP)) {
      core.raise('UNALIGNED', address);
      return false;
    }
    const unprivileged = (mode & Mode.Unprivileged) !== 0;
    if (!unprivileged && this.tableFor(direction).offsetOf(address, size) !== 0) return true;
    if (!this.permit(address, direction, unprivileged)) return false;
    const secondPart = ((address + size) & -size) >>> 0;
    if (!isAligned && !this.permit(secondPart, direction, unprivileged)) return false;
    const hit = this.watchpointOn(address, size, direction);
    if (hit && this.parts.watchpointHit(hit, Math.max(address, hit.address))) return false;
    this.enter(address, direction);
    return true;
  }

  private permit(address: number, direction: Direction, unprivileged: boolean): boolean {
    const fault = this.core.exceptions.checkAccess(address, direction, unprivileged);
    if (fault) this.core.raise(fault, address);
    return !fault;
  }

  private watchpointOn(start: number, size: number, direction: Direction): Watchpoint | undefined {
    for (const watchpoint of this.watchpoints) {
      const { address, length, kind } = watchpoint;
      const overlaps = address < start + size && start < address + length;
      if (overlaps && (kind === 'access' || kind === direction)) return watchpoint;
    }
    return undefined;
  }

  private tableFor(direction: Direction): PageTable {
    return direction === 'read' ? this.reads : this.writes;
  }

  /** Enters the page of an address in its table, if no access to that page needs a check. */
  private enter(address: number, direction: Direction): void {
    const start = (address & -PAGE_SIZE) >>> 0;
    if (this.watchpointOn(start, PAGE_SIZE, direction)) return;
    if (!this.core.exceptions.permitsRange(start, PAGE_SIZE, direction)) return;
    const table = this.tableFor(direction);
    const window = this.parts.direct.windowAt(address);
    if (!window || window.start > start || window.end < start + PAGE_SIZE) {
      return table.noteDevice(address);
    }
    const { page } = window;
    const at = window.offset + start - window.start;
    const isGuarded =
      direction === 'write' && (page.isRom || this.parts.watch.hasCode(page, at, at + PAGE_SIZE));
    const offset = isGuarded ? undefined : this.pool.offsetOf(window);
    if (offset === undefined) table.noteDevice(address);
    else table.map(start, offset + at);
  }
}

function isPlain(address: number, mode: number): boolean {
  return ((address & ((mode & Mode.Size) - 1)) | (mode & Mode.Unprivileged)) === 0;
}
