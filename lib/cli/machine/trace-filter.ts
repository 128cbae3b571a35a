import type { TraceFilter } from '../../hardware/trace/trace-lines';
import { ownState, walkTree, type ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import { printWarning } from '../output/report';

/** Matches a whole text against a pattern in which `*` stands for anything. */
export function wildcard(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`);
}

/**
 * The filter for `-trace EVENT,device=PATTERN`. It takes each object whose type, path, or end of a
 * path matches, and all below it. If the machine starts without one, that gives a warning.
 */
export function deviceFilter(system: System, pattern: string): TraceFilter {
  const type = wildcard(pattern);
  const path = wildcard(pattern.startsWith('/') ? pattern : `*/${pattern}`);
  const matches = (state: ObjectState): boolean =>
    type.test(state.type.name) || path.test(state.path() ?? '');
  const stop = onTrace(system, 'machine-reset', () => {
    stop();
    let isFound = false;
    walkTree(ownState(system.root), (state) => (isFound ||= matches(state)));
    if (isFound) return;
    printWarning(`-trace device=${pattern} matches no device yet. Give a name, a path or a type.`);
  });
  const isWanted: TraceFilter = (state) =>
    matches(state) || (!!state.parent && isWanted(state.parent));
  return isWanted;
}
