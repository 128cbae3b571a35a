import { escapeText } from '../../base/escape';
import { findProperty, propertyNames } from '../../object/core/find-property';
import { stateOf, walkTree, type ObjectState } from '../../object/core/state';
import { tryResolvePath } from '../../object/system/resolve-path';
import type { System } from '../../object/system/system';
import { snapshotsOf } from '../control/named-snapshots';
import { listDeviceTypes, listObjectTypes, listSettable } from '../control/type-help';
import { commandsUnder, findCommand, type Completable } from './commands';

/**
 * Completes the last word of a line for the Tab key. Returns the candidates and that word, as
 * Node's readline expects. A candidate ends in a space if nothing more can be added to it.
 */
export function completeHmp(system: System, line: string): [string[], string] {
  const words = line.trimStart().split(/\s+/);
  const last = words.pop()!;
  try {
    const found = candidates(system, words, last).filter(
      (candidate) => candidate.startsWith(last) && escapeText(candidate) === candidate,
    );
    return [[...new Set(found)].sort(), last];
  } catch {
    // Offer nothing for an ambiguous path or a device that throws. Running the line says why.
    return [[], last];
  }
}

const finished = (word: string): string => `${word} `;

/** Offers command names until `words` name a command, and then values for its next argument. */
function candidates(system: System, words: readonly string[], last: string): string[] {
  const topic = words[0] === 'help' || words[0] === '?' ? words.slice(1) : words;
  const names = commandsUnder(topic).map(({ name }) => name.split(' ').at(-1)!);
  if (topic !== words || names.length > 0) return names.map(finished);
  const length = words[0] === 'info' ? 2 : 1;
  const given = words.slice(length).filter((word) => !word.startsWith('-'));
  const argument = findCommand(words.slice(0, length).join(' '))?.completes?.[given.length];
  return argument ? COMPLETERS[argument](system, last, given) : [];
}

type Completer = (system: System, word: string, earlier: readonly string[]) => string[];

const COMPLETERS: Readonly<Record<Completable, Completer>> = {
  path: paths,
  property: (system, _word, [path]) => properties(objectAt(system, path!)).map(finished),
  value(system, word, [path, name]) {
    const owner = objectAt(system, path!);
    const property = owner && findProperty(owner, name!);
    if (property?.role === 'link') return paths(system, word);
    return property?.typeName === 'bool' ? ['on', 'off'] : [];
  },
  device: (system, word) =>
    word.startsWith('/') ? paths(system, word) : idsIn(system, '/machine/peripheral'),
  snapshot: (system) => [...snapshotsOf(system).keys()],
  object: (system) => idsIn(system, '/objects'),
  'device-options': (_system, word) => options(word, listDeviceTypes(), ['id', 'bus']),
  'object-options': (_system, word) => options(word, listObjectTypes(), ['id']),
};

function objectAt(system: System, path: string): ObjectState | undefined {
  const object = tryResolvePath(system, path);
  return object && stateOf(object);
}

function properties(owner: ObjectState | undefined): string[] {
  return owner ? propertyNames(owner) : [];
}

function idsIn(system: System, path: string): string[] {
  return [...(objectAt(system, path)?.children?.keys() ?? [])];
}

function paths(system: System, word: string): string[] {
  if (word === '') return ['/'];
  const folder = word.slice(0, word.lastIndexOf('/') + 1);
  const found: string[] = [];
  // A partial path may start with the name of any object.
  if (folder === '') walkTree(stateOf(system.root), ({ name }) => found.push(name));
  const owner = folder === '' ? undefined : objectAt(system, folder);
  for (const name of properties(owner)) {
    const next = findProperty(owner!, name)?.resolve?.(owner!);
    if (next) found.push(folder + name + (next.children?.size ? '/' : ' '));
  }
  return found;
}

/** Completes `type,key=value,...`: first the type's name, then the key after each comma. */
function options(word: string, types: readonly { name: string }[], common: string[]): string[] {
  const names = types.map(({ name }) => name);
  const [type = ''] = word.split(',');
  if (type === word) return names;
  if (!names.includes(type)) return [];
  const before = word.slice(0, word.lastIndexOf(',') + 1);
  const own = listSettable(type).map(({ name }) => name);
  return [...common, ...own].map((key) => `${before}${key}=`);
}
