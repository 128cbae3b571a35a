import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { compilerVersion } from './compiler';

export function hash(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

/**
 * Keeps JSON values on disk between runs. It only ever saves time: a missing, stale, damaged or
 * unwritable entry is computed afresh.
 */
export class DiskCache {
  readonly #folder = openPrivateFolder();
  readonly #toolchain = toolchainHash();

  /**
   * The value that `compute` gave for these `inputs`. There is one entry per `slot`, so editing
   * a file does not grow the cache. `isFresh` checks inputs that only `compute` could discover.
   */
  get<T>(slot: string, inputs: unknown, compute: () => T, isFresh?: (value: T) => boolean): T {
    if (this.#folder === undefined) return compute();
    const file = join(this.#folder, hash(this.#toolchain + slot));
    const key = hash(JSON.stringify(inputs));
    const stored = readEntry<T>(file, key);
    if (stored !== undefined && (isFresh?.(stored) ?? true)) return stored;
    const value = compute();
    writeEntry(file, key, value);
    return value;
  }
}

/** The loader's own text counts too, since two installs from git can share a version number. */
function toolchainHash(): string {
  const names = fs.readdirSync(__dirname).filter((name) => name.endsWith('.js'));
  const texts = names.map((name) => fs.readFileSync(join(__dirname, name), 'utf8'));
  return hash(compilerVersion() + texts.join());
}

export function openPrivateFolder(): string | undefined {
  try {
    const { TYPEQOM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const folder = resolve(
      TYPEQOM_CACHE_DIR ||
        join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'typeqom'),
    );
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Entries are run as code, so nobody else may be able to write them.
    const { uid, mode } = fs.statSync(folder);
    const isPrivate = !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
    return isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** An entry's first line seals the key and the value, so one test finds staleness and damage. */
function readEntry<T>(file: string, key: string): T | undefined {
  if (!fs.existsSync(file)) return undefined;
  try {
    const [seal, json = ''] = fs.readFileSync(file, 'utf8').split('\n');
    return seal === hash(key + json) ? (JSON.parse(json) as T) : undefined;
  } catch {
    return undefined;
  }
}

function writeEntry(file: string, key: string, value: unknown): void {
  const json = JSON.stringify(value);
  replaceFile(file, `${hash(key + json)}\n${json}`);
}

/** Writes a file of the cache whole, or not at all. */
export function replaceFile(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    try {
      fs.writeFileSync(draft, content, { mode: 0o600 });
      fs.renameSync(draft, file);
    } catch {
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // The next run compiles again.
  }
}
