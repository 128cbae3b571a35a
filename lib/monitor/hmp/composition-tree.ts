import type { QomObject } from '../../object/core/qom-object';
import { childrenOf, nameOf } from '../../object/tree/children';
import { typeInfo } from '../../type/queries/describe';

export interface TreeLayout {
  /** Which children to show, in order. The default is all, sorted by name as in QEMU. */
  readonly children?: (object: QomObject) => QomObject[];
  /** Lines to put under an object, ahead of its children. */
  readonly details?: (object: QomObject) => string[];
}

/** The lines of `info qom-tree`: each object with its children. The caller escapes them. */
export function formatQomTree(top: QomObject, layout: TreeLayout = {}): string[] {
  const { children = sortedChildrenOf, details } = layout;
  const lines: string[] = [];
  const add = (object: QomObject, indent: string): void => {
    lines.push(`${indent}/${nameOf(object) ?? ''} (${typeInfo(object).name})`);
    for (const detail of details?.(object) ?? []) lines.push(`${indent}  ${detail}`);
    for (const child of children(object)) add(child, `${indent}  `);
  };
  add(top, '');
  return lines;
}

function sortedChildrenOf(object: QomObject): QomObject[] {
  return childrenOf(object)
    .map((child) => ({ child, name: Buffer.from(nameOf(child)!) }))
    .sort((a, b) => a.name.compare(b.name))
    .map(({ child }) => child);
}
