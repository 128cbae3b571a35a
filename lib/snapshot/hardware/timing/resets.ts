// Only each object's own calls of `assertReset` are saved. The counts below it follow from those.

import type { ObjectState } from '../../../object/core/state';
import { nodeOf, peekNode, type ResetNode } from '../../../reset/node';
import { resettableType } from '../../../reset/resettable';
import { checkAssertion, MAX_COUNT } from '../../../reset/walk';
import type { SystemPart } from '../../core/parts';
import { Reader } from '../../core/reader';

/** Changes the count of a node and of all that resets with it, and runs no phase. */
function addToCount(node: ResetNode, amount: number): void {
  if (node.count === 0) node.refreshChildren();
  node.count += amount;
  for (const child of node.children) addToCount(child, amount);
}

function setAsserted(node: ResetNode | undefined, asserted: number): void {
  if (!node || node.asserted === asserted) return;
  addToCount(node, asserted - node.asserted);
  node.asserted = asserted;
}

export const resetsPart: SystemPart = {
  name: 'resets',
  save: ({ objects }) => ({
    held: objects.flatMap((state) => {
      const times = peekNode(state)?.asserted;
      return times ? { path: state.path()!, times } : [];
    }),
  }),
  prepare(data, loading) {
    const entries = new Reader(data, 'a reset count', loading).children('held', 'a reset count');
    const byPath = new Map(entries.length > 0 ? loading.objects.map((at) => [at.path(), at]) : []);
    const held = new Map<ObjectState, number>();
    for (const entry of entries) {
      const path = entry.string('path');
      const state = byPath.get(path);
      if (!state?.type.conformsTo(resettableType)) {
        return loading.refuse(`has nothing resettable at ${path}, which the snapshot has in reset`);
      }
      // This refuses a cycle, on which the commit would never end.
      checkAssertion(nodeOf(state), 0);
      held.set(state, entry.integer('times', 1, MAX_COUNT));
    }
    return () => {
      for (const state of loading.objects) setAsserted(peekNode(state), 0);
      for (const [state, times] of held) setAsserted(nodeOf(state), times);
    };
  },
};
