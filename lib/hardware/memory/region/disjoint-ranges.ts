import { firstIndexWhere } from './address';

interface Range {
  readonly address: bigint;
  readonly end: bigint;
}

const MAX_BUCKET = 512;

/** A sorted set of address ranges that never overlap, with which `mapRegion` detects collisions. */
export class DisjointRanges<T extends Range> {
  /** The sorted list, cut into non-empty buckets so that an insertion shifts few items. */
  private readonly buckets: T[][] = [];

  /** The lowest range that overlaps the addresses from `start` up to `end`. */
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

  /** Finds the first range that ends after `address`, or else the end of the last bucket. */
  private locate(address: bigint): { index: number; bucket: T[] | undefined; at: number } {
    const endsAfter = ({ end }: T): boolean => end > address;
    const first = firstIndexWhere(this.buckets, (bucket) => endsAfter(bucket.at(-1)!));
    const index = Math.min(first, this.buckets.length - 1);
    const bucket = this.buckets[index];
    return { index, bucket, at: firstIndexWhere(bucket ?? [], endsAfter) };
  }
}
