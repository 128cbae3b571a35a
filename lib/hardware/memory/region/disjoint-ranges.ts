import { firstIndexWhere } from './address';

interface Extent {
  readonly address: bigint;
  readonly end: bigint;
}

const MAX_BLOCK = 512;

/** Extents that never overlap, by address. They are kept in blocks, so that a change moves few. */
export class Occupancy<T extends Extent> {
  /** None is empty. */
  private readonly blocks: T[][] = [];

  /** The lowest extent that has part of a span. */
  find(start: bigint, end: bigint): T | undefined {
    const { block, slot } = this.locate(start);
    const next = block?.[slot];
    return next && next.address < end ? next : undefined;
  }

  add(extent: T): void {
    const { index, block, slot } = this.locate(extent.address);
    if (!block) return void this.blocks.push([extent]);
    block.splice(slot, 0, extent);
    if (block.length > MAX_BLOCK) this.blocks.splice(index + 1, 0, block.splice(MAX_BLOCK / 2));
  }

  delete(extent: T): void {
    const { index, block, slot } = this.locate(extent.address);
    if (block?.[slot] !== extent) return;
    if (block.length === 1) this.blocks.splice(index, 1);
    else block.splice(slot, 1);
  }

  /** The place of the first extent that ends after `address`, or else the end of the last block. */
  private locate(address: bigint): { index: number; block: T[] | undefined; slot: number } {
    const endsAfter = ({ end }: T): boolean => end > address;
    const first = firstIndexWhere(this.blocks, (block) => endsAfter(block.at(-1)!));
    const index = Math.min(first, this.blocks.length - 1);
    const block = this.blocks[index];
    return { index, block, slot: firstIndexWhere(block ?? [], endsAfter) };
  }
}
