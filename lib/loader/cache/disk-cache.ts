/**
 * Keeps compiled modules and parsed tsconfig files between runs, so that a run with no edits never
 * loads the compiler. Each entry is a file of two lines: a checksum, and a JSON value. The checksum
 * covers the value and the inputs that it came from, so a stale entry and a damaged one both fail it.
 */
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf } from '../source/files';
import { attempt, openCacheFolder, replaceFile } from './folder';
import { pruneIfDue } from './prune';

/** Gives the value that `known` has for `key`, computing and storing it the first time. */
export function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

export class DiskCache {
  readonly #folder = openCacheFolder();
  readonly #toolchain = toolchainStamp();

  /**
   * Gives the value stored under `name` if it came from the same `inputs`, and otherwise computes
   * it and replaces the entry. `isFresh` checks further inputs, which the value itself lists.
   */
  get<T>(name: string, inputs: unknown, compute: () => T, isFresh?: (value: T) => boolean): T {
    if (this.#folder === undefined) return compute();
    // Each installed copy of TypeQOM has its own entries, so that two do not replace each other's.
    const file = join(this.#folder, `entry-${hash(`${__dirname} ${process.version} ${name}`)}`);
    const key = JSON.stringify([this.#toolchain, inputs]);
    const [checksum, storedJson] = attempt(() => readFileSync(file, 'utf8').split('\n')) ?? [];
    if (storedJson !== undefined && checksum === hash(key + storedJson)) {
      // Touching the file marks it as recently used, so that pruning keeps it.
      attempt(() => utimesSync(file, new Date(), new Date()));
      const stored = JSON.parse(storedJson) as T;
      if (isFresh?.(stored) ?? true) return stored;
    }
    const value = compute();
    const json = JSON.stringify(value);
    replaceFile(file, `${hash(key + json)}\n${json}`);
    pruneIfDue(this.#folder);
    return value;
  }
}

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/**
 * Changes whenever TypeScript or the code that computes the entries does. Version numbers would
 * not do, since two installs from git can share one.
 */
function toolchainStamp(): string {
  const folders = ['compile', 'config', 'source'].map((name) => join(__dirname, '..', name));
  const files = folders.flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));
  const scripts = files.filter((file) => file.endsWith('.js'));
  return [require.resolve('typescript/package.json'), ...scripts].map(stampOf).join();
}
