import { formatQomTree } from '../../monitor/hmp/composition-tree';
import type { QomObject } from '../../object/core/qom-object';
import { listProperties, printProperty } from '../../object/properties/by-name';
import { childrenOf } from '../../object/tree/children';
import { headline } from '../output/error-text';

/** `info qom-tree` with property values, and with children in the order of their creation. */
export function formatTree(top: QomObject): string[] {
  return formatQomTree(top, { children: childrenOf, details: formatValues });
}

function formatValues(object: QomObject): string[] {
  return listProperties(object)
    .filter(({ name, role, readable }) => readable && role !== 'child' && name !== 'type')
    .map(({ name }) => `${name} = ${formatValue(object, name)}`);
}

/** One getter that throws should not hide the rest of the machine. */
function formatValue(object: QomObject, name: string): string {
  try {
    return printProperty(object, name) || '""';
  } catch (error) {
    return `<${headline(error)}>`;
  }
}
