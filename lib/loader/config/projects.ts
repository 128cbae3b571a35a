import { dirname } from 'node:path';
import { QomError } from '../../base/error';
import { remember, type DiskCache } from '../cache/disk-cache';
import { findUp, isFile, readText } from '../source/files';
import { formatLocation } from '../source/location';
import { fingerprint, listSources, readTsconfig, type Settings, type Tsconfig } from './tsconfig';

const defaultSettings: Settings = { compilerOptions: {}, paths: {} };

/** Finds the tsconfig.json and package.json that govern a source file, and reads each once. */
export class Projects {
  readonly #cache: DiskCache;
  readonly #chosen: string | undefined;
  readonly #tsconfigs = new Map<string, Tsconfig>();
  readonly #sources = new Map<string, Set<string>>();
  readonly #nearest = new Map<string, string | undefined>();
  readonly #esmPackages = new Map<string, boolean>();

  /** `chosen` is a tsconfig file that the user named. It governs the files that it includes. */
  constructor(cache: DiskCache, chosen?: string) {
    this.#cache = cache;
    this.#chosen = chosen;
  }

  /**
   * The settings of the first tsconfig file that applies: the chosen one, a project that the
   * nearest tsconfig.json references and that includes `file`, or the nearest itself.
   */
  settingsFor(file: string): Settings {
    const path = this.#findUp('tsconfig.json', file);
    const chosen = this.#chosen;
    if (chosen !== undefined && chosen !== path && (!path || this.#includes(chosen, file))) {
      return this.#tsconfig(chosen);
    }
    if (path === undefined) return defaultSettings;
    const nearest = this.#tsconfig(path);
    if (nearest.references.length === 0) return nearest;
    const candidates = [path, ...nearest.references.filter(isFile)];
    const owner = this.#cache.get(
      `owner ${file}`,
      candidates.map((candidate) => this.#tsconfig(candidate).inputs),
      () => candidates.find((candidate) => this.#includes(candidate, file)) ?? path,
    );
    return this.#tsconfig(owner);
  }

  /** Whether Node would take `file` for an ES module. */
  isEsm(file: string): boolean {
    if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
    const path = this.#findUp('package.json', file);
    return path !== undefined && remember(this.#esmPackages, path, () => declaresEsm(path));
  }

  #findUp(name: string, file: string): string | undefined {
    const folder = dirname(file);
    const key = `${name} ${folder}`;
    if (!this.#nearest.has(key)) this.#nearest.set(key, findUp(name, folder));
    return this.#nearest.get(key);
  }

  #tsconfig(path: string): Tsconfig {
    return remember(this.#tsconfigs, path, () =>
      this.#cache.get(
        `tsconfig ${path}`,
        path,
        () => readTsconfig(path),
        ({ inputs }) => Object.entries(inputs).every(([file, was]) => fingerprint(file) === was),
      ),
    );
  }

  #includes(tsconfig: string, file: string): boolean {
    return remember(this.#sources, tsconfig, () => new Set(listSources(tsconfig))).has(file);
  }
}

function declaresEsm(packageFile: string): boolean {
  const text = readText(packageFile);
  try {
    return (JSON.parse(text) as { type?: unknown }).type === 'module';
  } catch (cause) {
    const message = `${formatLocation(packageFile)}: ${(cause as Error).message}`;
    throw new QomError('syntax-error', message, { cause });
  }
}
