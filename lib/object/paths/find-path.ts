import { show } from '../../base/arguments';
import { whyNot } from '../../type/queries/casts';
import { QomError } from '../../base/error';
import { parts } from '../../type/parts';
import { didYouMean } from '../../base/suggest';
import type { Type } from '../../type/core/type';
import { stepsOf } from './steps';
import { findProperty, propertyNames } from '../core/find-property';
import { stateOf, walkTree } from '../core/state';
import type { ObjectState } from '../core/state';
import type { System } from '../system/system';

const MOST_MATCHES_LISTED = 10;

function step(from: ObjectState, name: string): ObjectState | undefined {
  return from.children?.get(name) ?? findProperty(from, name)?.resolve?.(from);
}

export function walk(from: ObjectState, steps: readonly string[]): ObjectState | undefined {
  let at: ObjectState | undefined = from;
  for (let index = 0; at && index < steps.length; index++) at = step(at, steps[index]!);
  return at;
}

/** The objects from which a partial path that starts with `name` might resolve. */
function objectsWithStep(system: System, name: string): Iterable<ObjectState> {
  if (parts.indexedOwners) return parts.indexedOwners(system, name);
  // In a bundle that resolves no paths but those of its links, and so has no index.
  const owners: ObjectState[] = [];
  walkTree(stateOf(system.root), (at) => findProperty(at, name)?.resolve && owners.push(at));
  return owners;
}

type Match = [start: ObjectState, found: ObjectState];

function matchesOf(system: System, path: string, type: Type | undefined): Match[] {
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

export function findPath(
  system: System,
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

export function requirePath(system: System, path: string, type: Type | undefined): ObjectState {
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
