// A path is a list of steps, each the name of a child or a link. An absolute path starts at the root; a
// partial one must match at exactly one place in the tree. This file also explains a path that fails.
import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { Type } from '../../type/core/type';
import { whyNot } from '../../type/queries/casts';
import { findProperty, propertyNames } from '../core/find-property';
import { stateOf, walkTree, type ObjectState, type SystemState } from '../core/state';
import { objectsWithStep } from './name-index';

const MOST_MATCHES_LISTED = 10;

/** The names between a path's slashes. */
export function stepsOf(path: string): string[] {
  if (typeof path !== 'string') {
    throw new QomError(
      'invalid-argument',
      `Expected a path, such as '/machine', not ${show(path)}.`,
    );
  }
  return path.split('/').filter((name) => name !== '');
}

function step(from: ObjectState, name: string): ObjectState | undefined {
  return from.children?.get(name) ?? findProperty(from, name)?.resolve?.(from);
}

/** Follows `steps` from an object, and gives `undefined` if one of them leads nowhere. */
export function walk(from: ObjectState, steps: readonly string[]): ObjectState | undefined {
  let at: ObjectState | undefined = from;
  for (let index = 0; at && index < steps.length; index++) at = step(at, steps[index]!);
  return at;
}

type Match = [start: ObjectState, found: ObjectState];

function matchesOf(system: SystemState, path: string, type: Type | undefined): Match[] {
  const steps = stepsOf(path);
  const matches: Match[] = [];
  const tryFrom = (start: ObjectState): void => {
    const found = walk(start, steps);
    if (found && (!type || found.type.conformsTo(type))) matches.push([start, found]);
  };
  if (path.startsWith('/')) tryFrom(stateOf(system.root));
  else if (steps.length === 0) walkTree(stateOf(system.root), tryFrom);
  else for (const start of objectsWithStep(system, steps[0]!)) tryFrom(start);
  return matches;
}

/** Gives the object of this type at a path, or `undefined`. An ambiguous path throws. */
export function findPath(
  system: SystemState,
  path: string,
  type: Type | undefined,
): ObjectState | undefined {
  if (typeof path === 'string' && path[0] === '/') {
    const found = walk(stateOf(system.root), stepsOf(path));
    return !type || found?.type.conformsTo(type) ? found : undefined;
  }
  const matches = matchesOf(system, path, type);
  if (matches.length <= 1) return matches[0]?.[1];
  const listed = matches
    .slice(0, MOST_MATCHES_LISTED)
    .map(([start]) => `/${stepsOf(`${start.path()}/${path}`).join('/')}`);
  const more = matches.length - listed.length;
  throw new QomError(
    'ambiguous-path',
    `Path ${show(path)} is ambiguous: it matches ${listed.sort().join(', ')}` +
      `${more > 0 ? ` and ${more} more` : ''}. Give more of the path.`,
  );
}

/** As `findPath`, but where there is no such object it throws the most telling error. */
export function requirePath(
  system: SystemState,
  path: string,
  type: Type | undefined,
): ObjectState {
  const found = findPath(system, path, type);
  if (found) return found;
  const [other] = type && path !== '' ? matchesOf(system, path, undefined) : [];
  if (type && other) throw wrongType(path, other[1], type);
  const root = stateOf(system.root);
  if (path.startsWith('/')) throw deadEnd(root, path);

  const [first = ''] = stepsOf(path);
  const [start] = objectsWithStep(system, first);
  if (start) throw deadEnd(start, path);
  const names = new Set<string>();
  walkTree(root, ({ name }) => names.add(name));
  const what = path === '' ? `is a '${type?.name}'` : `matches ${show(path)}`;
  const hint = (path && didYouMean(first, names)) || ' Only objects below the root are searched.';
  throw new QomError('path-not-found', `No object ${what}.${hint}`);
}

export function wrongType(path: string, found: ObjectState, type: Type): QomError {
  return new QomError(
    'wrong-type',
    `Path ${show(path)} leads to ${found.label()}, which is no '${type.name}': ` +
      `${whyNot(found.type, type)}.`,
  );
}

/** The error for a path that cannot be followed from `from`. It names the step that failed. */
export function deadEnd(from: ObjectState, path: string): QomError {
  let at = from;
  let reason = '';
  for (const name of stepsOf(path)) {
    const next = step(at, name);
    if (!next) {
      const others = propertyNames(at).filter((other) => findProperty(at, other)?.resolve);
      reason = others.includes(name)
        ? `the link '${name}' of ${at.label()} is empty.`
        : `${at.label()} has no child or link ${show(name)}.${didYouMean(name, others)}`;
      break;
    }
    at = next;
  }
  return new QomError('path-not-found', `No object at ${show(path)}: ${reason}`);
}
