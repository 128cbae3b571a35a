import { PAGE_BITS } from '../state/layout';

/** Instructions that follow each other, of which only the last may branch. */
export interface Block {
  readonly address: number;
  readonly end: number;
  readonly itState: number;
  /** Where its bytecode begins. */
  readonly code: number;
  /** How often it has been entered. */
  heat: number;
  /** The heat at which it goes to the translator. */
  hot: number;
  /** The version of the permissions under which it was last found to be executable. */
  permitted: number;
}

const RECENT = 4096;
const keyOf = (address: number, itState: number): number => (address | 0) + itState * 2 ** 32;
const slotOf = (address: number): number => (address >>> 1) & (RECENT - 1);

/** The interpreter's blocks, by address and ITSTATE. A block is shorter than a page. */
export class BlockCache {
  private readonly recent = new Array<Block | undefined>(RECENT).fill(undefined);
  /** By the page in which they begin. */
  private readonly pages = new Map<number, Map<number, Block>>();

  find(address: number, itState: number): Block | undefined {
    const recent = this.recent[slotOf(address)];
    if (recent !== undefined && recent.address === address && recent.itState === itState)
      return recent;
    const block = this.pages.get(address >>> PAGE_BITS)?.get(keyOf(address, itState));
    if (block) this.recent[slotOf(address)] = block;
    return block;
  }

  add(block: Block): void {
    const page = block.address >>> PAGE_BITS;
    const blocks = this.pages.get(page) ?? new Map<number, Block>();
    this.pages.set(page, blocks.set(keyOf(block.address, block.itState), block));
  }

  forget(address: number, size: number): void {
    const end = address + size;
    for (let page = (address >>> PAGE_BITS) - 1; page <= (end - 1) >>> PAGE_BITS; page++) {
      const blocks = this.pages.get(page);
      for (const [key, block] of blocks ?? []) {
        if (block.address >= end || block.end <= address) continue;
        blocks!.delete(key);
        this.recent[slotOf(block.address)] = undefined;
      }
    }
  }

  clear(): void {
    this.pages.clear();
    this.recent.fill(undefined);
  }
}
