import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { isLoadable, loaders, registry, unknownType } from './lookup';
import type { TypeLoader, TypeNeeds } from './lookup';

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
