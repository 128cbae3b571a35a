import { DirectMemory, type RamPage, type RamWindow } from '../../../index';
import { BYTECODE_AREA, PAGE_BITS, PAGE_SIZE, RAM_POOL } from '../state/layout';
import type { SharedMemory } from './shared-memory';

/** How many pages of devices a table remembers. */
const DEVICE_PAGES = 64;

/** Lends storage in the shared memory to the RAM that the CPU uses, for as long as any is left. */
export class RamPool {
  private readonly offsets = new Map<RamPage, number>();

  constructor(private readonly memory: SharedMemory) {}

  /** Where a window's page lies in the shared memory, if it can be moved there. */
  offsetOf({ page }: RamWindow): number | undefined {
    const known = this.offsets.get(page);
    if (known !== undefined) return known;
    const { pageSize } = DirectMemory;
    const offset = RAM_POOL + this.offsets.size * pageSize;
    if (offset + pageSize > BYTECODE_AREA) return undefined;
    if (!page.moveTo(new Uint8Array(this.memory.buffer, offset, pageSize))) return undefined;
    this.offsets.set(page, offset);
    return offset;
  }
}

/** The table for reads, or the one for writes. It is filled as pages are used. */
export class PageTable {
  private readonly words: Int32Array;
  private readonly first: number;
  private readonly filled: number[] = [];
  /** The numbers of pages that are not RAM, and whose accesses need no check. */
  private readonly devicePages = new Int32Array(DEVICE_PAGES).fill(-1);
  private hasDevicePages = false;

  constructor(memory: SharedMemory, offset: number) {
    this.words = memory.words;
    this.first = offset / 4;
  }

  /** Where an access lies in the shared memory, or 0 if it must go the slow way. */
  offsetOf(address: number, size: number): number {
    const delta = this.words[this.first + (address >>> PAGE_BITS)]!;
    return delta === 0 || (address & (PAGE_SIZE - 1)) + size > PAGE_SIZE
      ? 0
      : (address + delta) | 0;
  }

  map(pageAddress: number, offset: number): void {
    const index = this.first + (pageAddress >>> PAGE_BITS);
    if (this.words[index] === 0) this.filled.push(index);
    this.words[index] = offset - pageAddress;
  }

  isDevice(address: number): boolean {
    return this.devicePages[slotOf(address)] === address >>> PAGE_BITS;
  }

  noteDevice(address: number): void {
    this.devicePages[slotOf(address)] = address >>> PAGE_BITS;
    this.hasDevicePages = true;
  }

  clear(): void {
    while (this.filled.length > 0) this.words[this.filled.pop()!] = 0;
    if (this.hasDevicePages) this.devicePages.fill(-1);
    this.hasDevicePages = false;
  }
}

function slotOf(address: number): number {
  return Math.imul(address >>> PAGE_BITS, 0x9e37_79b1) >>> 26;
}
