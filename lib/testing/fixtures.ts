import { stateOf } from '../object/core/state';
import { swapDefaultSystem, System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import '../reset/phases';
import { peekRecord } from '../type/core/instance';

/**
 * A new system, which also becomes the default one, so that tests share no objects.
 *
 * ```ts
 * beforeEach(() => void freshSystem());
 * ```
 */
export function freshSystem(): System {
  const system = new System();
  swapDefaultSystem(system);
  return system;
}

/**
 * An array that gains a line, such as `enter /machine/counter Counter.clear`, for each reset method
 * that runs in a system from now on. An object without a path shows its type.
 */
export function traceReset(system: System): string[] {
  const lines: string[] = [];
  onTrace(system, 'reset-phase', ({ object, phase, className, method }) => {
    const state = stateOf(object);
    lines.push(`${phase} ${state.path() ?? state.type.name} ${className}.${method}`);
  });
  return lines;
}

/** How many references an object has: its maker's or parent's, strong links', a bus's, and `ref`'s. */
export function refCount(object: object): number {
  return isFinalized(object) ? 0 : stateOf(object).refs;
}

/** Whether an object's last reference has gone. */
export function isFinalized(object: object): boolean {
  return (peekRecord(object) ?? stateOf(object)).finalized;
}
