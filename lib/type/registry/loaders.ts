import { isPromise, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { registry, unknownType } from './lookup';
import { isTypeName } from '../../base/names';
import { parts } from '../parts';
import { didYouMean } from '../../base/suggest';
import type { Type } from '../core/type';

/** Loads the module that defines a type, if it knows of one. It may return a promise. */
export type TypeLoader = (name: string) => unknown;

/** The other types that a type uses by name, such as its children's. */
type TypeNeeds = (name: string) => readonly string[] | undefined;

const loaders = new Map<TypeLoader, TypeNeeds | undefined>();
const namesBeingLoaded = new Set<string>();

/**
 * Has `loader` asked whenever a type name is unknown. Returns a function that removes it.
 * `needs` tells `loadTypes` what else to load with a type, even one that is loaded already.
 *
 * ```ts
 * addTypeLoader((name) => name.startsWith('virtio-') && require('./virtio'));
 * ```
 */
export function addTypeLoader(loader: TypeLoader, needs?: TypeNeeds): () => void {
  if (typeof loader !== 'function') {
    throw new QomError('invalid-argument', `addTypeLoader takes a function, not ${show(loader)}.`);
  }
  if (needs !== undefined && typeof needs !== 'function') {
    throw new QomError(
      'invalid-argument',
      `addTypeLoader takes a function as needs, not ${show(needs)}.`,
    );
  }
  loaders.set(loader, needs);
  return () => void loaders.delete(loader);
}

/** Loads types, and the ancestors and interfaces they name, through loaders that are asynchronous. */
export async function loadTypes(...names: string[]): Promise<void> {
  // A set, which grows as it is walked, ends even if parents form a cycle.
  const wanted = new Set(names);
  for (const name of wanted) {
    for (const loader of loaders.keys()) if (isLoadable(name)) await loader(name);
    const type = registry.get(name);
    if (!type) throw unknownType(name);
    for (const needed of [type.info.parent, ...(type.info.interfaces ?? [])]) {
      if (typeof needed === 'string') wanted.add(needed);
    }
    for (const needs of loaders.values()) needs?.(name)?.forEach((needed) => wanted.add(needed));
  }
}

/** A loader may build a path from the name, so it never sees one that no type could have. */
function isLoadable(name: string): boolean {
  return !registry.has(name) && isTypeName(name);
}

function loadType(name: string): Type | undefined {
  if (!isLoadable(name) || namesBeingLoaded.has(name)) return undefined;
  namesBeingLoaded.add(name);
  let isPending = false;
  try {
    for (const loader of loaders.keys()) {
      const result = loader(name);
      if (isPromise(result)) {
        isPending = true;
        // loadTypes() asks again, and reports the failure to someone who waits for it.
        result.then(undefined, () => undefined);
      }
      if (registry.has(name)) return registry.get(name);
    }
  } finally {
    namesBeingLoaded.delete(name);
  }
  if (!isPending) return undefined;
  throw new QomError(
    'unknown-type',
    `Type ${show(name)} is not loaded yet. First await loadTypes(${show(name)}).` +
      didYouMean(name, registry.keys()),
  );
}

parts.loadType = loadType;
