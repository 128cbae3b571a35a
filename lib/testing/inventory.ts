import { isSystemMemory } from '../hardware/memory/region/memory-region';
import { Container } from '../object/system/system';
import { stateOf, walkTree } from '../object/core/state';
import type { ObjectState } from '../object/core/state';
import type { System } from '../object/system/system';

/** What the library itself makes at first need, and keeps. */
const FURNITURE = ['System', 'resettable-container'];

export function isFurniture(state: ObjectState): boolean {
  const { type } = state;
  return type.class === Container || FURNITURE.includes(type.name) || isSystemMemory(state);
}

/** One line for each object and added property in a system, so that two moments can be compared. */
export function snapshotOf(system: System): string[] {
  const lines: string[] = [];
  for (const top of [stateOf(system.root), stateOf(system.internalRoot)]) {
    walkTree(top, (state) => {
      if (!isFurniture(state)) lines.push(describe(state));
      for (const property of state.extras?.properties?.values() ?? []) {
        // A device stays on its bus when it is unrealized.
        if (!property.removedBy) lines.push(`property '${property.name}' of ${state.label()}`);
      }
    });
  }
  return lines;
}

export function describe(state: ObjectState): string {
  const path = state.path();
  return `a '${state.type.name}'${path ? ` at ${path}` : ''}`;
}

/** The lines that only one of two snapshots has. */
export function differences(before: readonly string[], after: readonly string[]): string[] {
  const balance = new Map<string, number>();
  for (const line of before) balance.set(line, (balance.get(line) ?? 0) - 1);
  for (const line of after) balance.set(line, (balance.get(line) ?? 0) + 1);
  return [...balance]
    .filter(([, count]) => count !== 0)
    .map(([line, count]) => `${count > 0 ? 'added' : 'removed'} ${line}`);
}
