import { whenStopped } from '../../object/tree/lifetime';
import type { ObjectState } from '../../object/core/state';

/**
 * Has `stop` called once, when `owner` is next unrealized or finalized. A plain object, or a part
 * that is not realized yet, sees no unrealize of its own, so it stops with what it is part of.
 * Returns a remover.
 */
export function whenOwnerStops(owner: ObjectState, stop: () => void): () => void {
  const removers: (() => void)[] = [];
  const forget = (): void => removers.forEach((remove) => remove());
  const watch = (whole: ObjectState): void => {
    const onStopped = (): void => {
      if (!owner.isWithin(whole)) return;
      forget();
      stop();
    };
    removers.push(whenStopped(whole, onStopped));
  };
  watch(owner);
  for (let at = owner; !at.locked && at.parent; at = at.parent) watch(at.parent);
  return forget;
}
