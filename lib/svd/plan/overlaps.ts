import type { Member, Register } from '../read/chip';

export interface Extent<Item> {
  readonly item: Item;
  readonly start: number;
  readonly end: number;
}

/** Groups items whose ranges overlap, directly or through others. A lone item is a set of one. */
export function overlapSets<Item>(extents: readonly Extent<Item>[]): Item[][] {
  const sets: Item[][] = [];
  let reach = -1;
  for (const { item, start, end } of extents.toSorted((a, b) => a.start - b.start)) {
    if (start < reach) sets.at(-1)!.push(item);
    else sets.push([item]);
    reach = Math.max(reach, end);
  }
  return sets;
}

export function overlapping<Item>(extents: readonly Extent<Item>[]): Set<Item> {
  return new Set(overlapSets(extents).flatMap((set) => (set.length > 1 ? set : [])));
}

/** Finds the registers, at any depth of clusters, that share a byte with another register. */
export function sharedRegisters(members: readonly Member[]): Set<Register> {
  const extents: Extent<Register>[] = [];
  const add = (item: Member, base: number): void => {
    for (let index = 0; index < (item.count ?? 1); index++) {
      const start = base + item.offset + index * (item.stride ?? 0);
      if (item.kind === 'cluster') for (const inner of item.members) add(inner, start);
      else extents.push({ item, start, end: start + Math.ceil(item.bits / 8) });
    }
  };
  for (const member of members) add(member, 0);
  return overlapping(extents);
}
