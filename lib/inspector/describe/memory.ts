import { compare } from '../../hardware/memory/region/address';
import { viewFrom } from '../../hardware/memory/space/flat-view';
import { topmostFirst } from '../../hardware/memory/space/flatten';
import { namedSpaceRoots } from '../../hardware/memory/map/mtree';
import type { RegionNode } from '../../hardware/memory/region/region-state';
import type { System } from '../../object/system/system';
import type { RegionEntry, SpaceEntry } from '../model';
import type { ObjectIds } from './tables';

/** Each named address space, as QEMU's `info mtree` shows it with and without `-f`. */
export function describeMemory(system: System, ids: ObjectIds): SpaceEntry[] {
  const entry = (node: RegionNode, start: bigint, size: bigint): RegionEntry => ({
    start: start.toString(16),
    size: size.toString(16),
    name: node.name,
    kind: node.kind,
    owner: ids.get(node.subject) ?? ids.get(node.owner),
    depth: 0,
    notes: [],
  });

  function nest(node: RegionNode, base: bigint, depth: number): RegionEntry[] {
    const start = base + node.address;
    const contents = topmostFirst(node).sort((a, b) => compare(a.address, b.address));
    return [
      { ...entry(node, start, node.size), depth, notes: notesOn(node) },
      ...contents.flatMap((inner) => nest(inner, start, depth + 1)),
    ];
  }

  return [...namedSpaceRoots(system)].map((root) => ({
    name: [...root.spaceNames!].join(', '),
    flat: viewFrom(root).spans.map(({ node, base, start, end }) => ({
      ...entry(node, start, end - start),
      notes: start === base ? [] : [offset(start - base)],
    })),
    nested: nest(root, -root.address, 0),
  }));
}

function notesOn({ target, targetOffset, priority, enabled }: RegionNode): string[] {
  return [
    ...(target ? [`→ ${target.name} ${offset(targetOffset)}`] : []),
    ...(priority === 0 ? [] : [`priority ${priority}`]),
    ...(enabled ? [] : ['disabled']),
  ];
}

function offset(bytes: bigint): string {
  return `+0x${bytes.toString(16)}`;
}
