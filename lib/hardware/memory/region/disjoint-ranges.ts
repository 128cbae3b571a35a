import { firstIndexWhere } from './address';

interface Range {
  readonly address: bigint;
  readonly end: bigint;
}

const MAX_BUCKET = 512;

/** Extents that never overlap, by address. They are kept in blocks, so that a change moves few. */
export class DisjointRanges<T extends Range> {
  /** None is empty. */
  private readonly buckets: T[][] = [];

  /** The lowest extent that has part of a span. */
  find(start: bigint, end: bigint): T | undefined {
    const { bucket, at } = this.locate(start);
    const next = bucket?.[at];
    return next && next.address < end ? next : undefined;
  }

  add(range: T): void {
    const { index, bucket, at } = this.locate(range.address);
    if (!bucket) return void this.buckets.push([range]);
    bucket.splice(at, 0, range);
    if (bucket.length > MAX_BUCKET)
      this.buckets.splice(index + 1, 0, bucket.splice(MAX_BUCKET / 2));
  }

  delete(range: T): void {
    const { index, bucket, at } = this.locate(range.address);
    if (bucket?.[at] !== range) return;
    if (bucket.length === 1) this.buckets.splice(index, 1);
    else bucket.splice(at, 1);
  }

  /** The place of the first extent that ends after `address`, or else the end of the last block. */
  private locate(address: bigint): { index: number; bucket: T[] | undefined; at: number } {
    const endsAfter = ({ end }: T): boolean => end > address;
    const first = firstIndexWhere(this.buckets, (bucket) => endsAfter(bucket.at(-1)!));
    const index = Math.min(first, this.buckets.length - 1);
    const bucket = this.buckets[index];
    return { index, bucket, at: firstIndexWhere(bucket ?? [], endsAfter) };
  }
}
