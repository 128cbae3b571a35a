import { stateOf, walkTree } from '../../../object/core/state';
import type { System } from '../../../object/system/system';
import { hex64 } from '../../common/integers';
import { compare } from '../region/address';
import { topmostFirst } from '../space/flatten';
import type { RegionNode } from '../region/region-state';
import { MemoryRegion, nodeOf } from '../region/memory-region';
import { addressSpaceOf } from '../space/system-memory';

/**
 * The lines of QEMU's `info mtree`: each named address space, then each region that an alias shows,
 * with an empty line after every one. Names are not escaped.
 */
export function formatMemoryMap(system: System): string[] {
  const lines: string[] = [];
  const targets = new Set<RegionNode>();
  const addTree = (node: RegionNode, base: bigint, indent: string): void => {
    if (!node.enabled) return;
    const start = base + node.address;
    lines.push(indent + describe(node, start));
    if (node.target) targets.add(node.target);
    const inOrder = topmostFirst(node).sort((a, b) => compare(a.address, b.address));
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
export function namedSpaceRoots(system: System): Set<RegionNode> {
  const roots = new Set([nodeOf(addressSpaceOf(system).root)]);
  walkTree(stateOf(system.root), ({ object }) => {
    if (object instanceof MemoryRegion && nodeOf(object).spaceNames) roots.add(nodeOf(object));
  });
  return roots;
}

function describe(node: RegionNode, start: bigint): string {
  const { name, size, priority, target, targetOffset } = node;
  const what = target ? `alias ${name} @${target.name} ${formatSpan(targetOffset, size)}` : name;
  return `${formatSpan(start, size)} (prio ${priority}, ${typeOf(node)}): ${what}`;
}

function typeOf({ kind, target }: RegionNode): string {
  if (target) return typeOf(target);
  return kind === 'ram' || kind === 'rom' ? kind : 'i/o';
}

function formatSpan(start: bigint, size: bigint): string {
  return [start, start + size - 1n].map(hex64).join('-');
}
