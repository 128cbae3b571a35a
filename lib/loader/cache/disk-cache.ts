import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { CacheFolder } from './folder';
import { stampOf } from '../source/files';

export function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

/** Keeps JSON values that the loader computes, for as long as their inputs stay the same. */
export class DiskCache {
  readonly #folder = new CacheFolder();
  readonly #toolchain = toolchainStamp();

  /**
   * The value that `compute` gave for these `inputs`. There is one entry per `slot`, so editing
   * a file does not grow the cache. `isFresh` checks inputs that only `compute` could discover.
   */
  get<T>(slot: string, inputs: unknown, compute: () => T, isFresh?: (value: T) => boolean): T {
    const key = this.#toolchain + JSON.stringify(inputs);
    const [storedKey, json] = this.#folder.read(slot) ?? [];
    if (json && storedKey?.toString() === key) {
      const stored = JSON.parse(json.toString()) as T;
      if (isFresh?.(stored) ?? true) return stored;
    }
    const value = compute();
    this.#folder.write(slot, [key, JSON.stringify(value)]);
    return value;
  }
}

/** Version numbers would not do, since two installs from git can share one. */
function toolchainStamp(): string {
  const names = readdirSync(__dirname).filter((name) => name.endsWith('.js'));
  const files = names.map((name) => __dirname + sep + name);
  return [require.resolve('typescript/package.json'), ...files].map(stampOf).join();
}
