import { namedSpaceRoots } from '../../hardware/memory/map/mtree';
import { compare } from '../../hardware/memory/region/address';
import type { RegionState } from '../../hardware/memory/region/region-state';
import { flatViewOf } from '../../hardware/memory/space/flat-view';
import { topmostFirst } from '../../hardware/memory/space/flatten';
import type { System } from '../../object/system/system';
import type { RegionEntry, SpaceEntry } from '../model';
import type { ObjectIds } from './objects';

/** Describes each named address space, as QEMU's `info mtree` does with and without `-f`. */
export function describeMemory(system: System, ids: ObjectIds): SpaceEntry[] {
  const entry = (region: RegionState, start: bigint, size: bigint): RegionEntry => ({
    start: start.toString(16),
    size: size.toString(16),
    name: region.name,
    kind: region.kind,
    owner: ids.get(region.deviceOrSelf) ?? ids.get(region.owner),
    depth: 0,
    notes: [],
  });

  function nest(region: RegionState, base: bigint, depth: number): RegionEntry[] {
    const start = base + region.address;
    const contents = topmostFirst(region).sort((a, b) => compare(a.address, b.address));
    return [
      { ...entry(region, start, region.size), depth, notes: notesOn(region) },
      ...contents.flatMap((inner) => nest(inner, start, depth + 1)),
    ];
  }

  return [...namedSpaceRoots(system)].map((root) => ({
    name: [...root.spaceNames!].join(', '),
    flat: flatViewOf(root).ranges.map(({ region, base, start, end }) => ({
      ...entry(region, start, end - start),
      notes: start === base ? [] : [offset(start - base)],
    })),
    nested: nest(root, -root.address, 0),
  }));
}

function notesOn({ target, targetOffset, priority, enabled }: RegionState): string[] {
  return [
    ...(target ? [`→ ${target.name} ${offset(targetOffset)}`] : []),
    ...(priority === 0 ? [] : [`priority ${priority}`]),
    ...(enabled ? [] : ['disabled']),
  ];
}

function offset(bytes: bigint): string {
  return `+0x${bytes.toString(16)}`;
}
