import type { QomObject } from '../object/core/qom-object';
import type { HookInfo, ValueInfo } from '../type/core/type-info';
import { isRealized, realizeAsIs } from './realize';
import { unrealize } from './unrealize';

export const REALIZE_HOOKS: readonly HookInfo[] = [
  { method: 'realize', empty: true },
  { method: 'unrealize', empty: true },
];

/** The property `realized`. Writing the value that it has does nothing. */
export function realizedProperty(checkWrite?: (object: QomObject) => void): ValueInfo<QomObject> {
  return {
    name: 'realized',
    kind: 'bool',
    get: isRealized,
    set(object, realized: boolean): void {
      checkWrite?.(object);
      if (!realized) unrealize(object);
      else if (!isRealized(object)) realizeAsIs(object);
    },
  };
}
