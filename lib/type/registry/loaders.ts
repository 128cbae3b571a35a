import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { isLoadable, loaders, registry, unknownType } from './lookup';
import type { TypeLoader, TypeNeeds } from './lookup';

/**
 * Adds a function that is asked to load any type whose name is unknown, and returns a function that
 * removes it. `needs` tells `loadTypes` what else to load with a type, even one that is loaded
 * already. QEMU: `module_load_qom`.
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

/** Loads types, with their ancestors and interfaces, and waits for asynchronous loaders. */
export async function loadTypes(...names: string[]): Promise<void> {
  // The loop also visits the names that it adds, each once, so a cycle of parents cannot hang it.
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
