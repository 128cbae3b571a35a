import { listProperties, printProperty } from '../object/by-name';
import type { QomObject } from '../object/qom-object';
import { childrenOf, nameOf } from '../object/tree';
import { typeInfo } from '../type/describe';
import { headline } from './report';

/** An object and its descendants, laid out like QEMU's `info qom-tree`, with property values. */
export function formatTree(object: QomObject, indent = ''): string[] {
  const inner = `${indent}  `;
  const values = listProperties(object)
    .filter(({ name, role, readable }) => readable && role !== 'child' && name !== 'type')
    .map(({ name }) => `${inner}${name} = ${formatValue(object, name)}`);
  return [
    `${indent}/${nameOf(object)} (${typeInfo(object).name})`,
    ...values,
    ...childrenOf(object).flatMap((child) => formatTree(child, inner)),
  ];
}

/** One getter that throws should not hide the rest of the machine. */
function formatValue(object: QomObject, name: string): string {
  try {
    return printProperty(object, name) || '""';
  } catch (error) {
    return `<${headline(error)}>`;
  }
}
