import { stateOf, walkTree } from '../../../object/core/state';
import type { System } from '../../../object/system/system';
import { hex64 } from '../../common/integers';
import { compare } from '../region/address';
import { MemoryRegion, regionStateOf } from '../region/memory-region';
import type { RegionState } from '../region/region-state';
import { topmostFirst } from '../space/flatten';
import { addressSpaceOf } from '../space/system-memory';

/**
 * The lines of QEMU's `info mtree`: each named address space, then each region that an alias shows,
 * with an empty line after every one. Names are not escaped.
 */
export function formatMemoryMap(system: System): string[] {
  const lines: string[] = [];
  const targets = new Set<RegionState>();
  const addTree = (region: RegionState, base: bigint, indent: string): void => {
    if (!region.enabled) return;
    const start = base + region.address;
    lines.push(indent + describe(region, start));
    if (region.target) targets.add(region.target);
    const inOrder = topmostFirst(region).sort((a, b) => compare(a.address, b.address));
    for (const inner of inOrder) addTree(inner, start, `${indent}  `);
  };
  for (const root of namedSpaceRoots(system)) {
    for (const name of root.spaceNames!) lines.push(`address-space: ${name}`);
    addTree(root, -root.address, '  ');
    lines.push('');
  }
  for (const target of targets) {
    lines.push(`memory-region: ${target.name}`);
    addTree(target, target.container ? 0n : -target.address, '  ');
    lines.push('');
  }
  return lines;
}

/** The root of system memory, then those of the other address spaces that have a name. */
export function namedSpaceRoots(system: System): Set<RegionState> {
  const roots = new Set([regionStateOf(addressSpaceOf(system).root)]);
  walkTree(stateOf(system.root), ({ object }) => {
    if (object instanceof MemoryRegion && regionStateOf(object).spaceNames)
      roots.add(regionStateOf(object));
  });
  return roots;
}

function describe(region: RegionState, start: bigint): string {
  const { name, size, priority, target, targetOffset } = region;
  const what = target ? `alias ${name} @${target.name} ${formatRange(targetOffset, size)}` : name;
  return `${formatRange(start, size)} (prio ${priority}, ${typeOf(region)}): ${what}`;
}

function typeOf({ kind, target }: RegionState): string {
  if (target) return typeOf(target);
  return kind === 'ram' || kind === 'rom' ? kind : 'i/o';
}

function formatRange(start: bigint, size: bigint): string {
  return [start, start + size - 1n].map(hex64).join('-');
}
