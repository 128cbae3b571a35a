import { dirname, resolve, sep } from 'node:path';
import { remember, type DiskCache } from '../cache/disk-cache';
import { findUp, isFile } from '../source/files';
import { findInPackages, readPackage, type PackageQuery } from './packages';
import { fingerprint, listSources, readTsconfig, type Settings, type Tsconfig } from './tsconfig';

const defaultSettings: Settings = {
  compilerOptions: {},
  paths: {},
  packageOptions: { customConditions: [] },
};

/** How a file asks for a module: by an `import` declaration, by `import()` or by `require()`. */
export type ImportForm = 'static' | 'dynamic' | 'require';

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
    if (path === undefined) return false;
    return remember(this.#esmPackages, path, () => readPackage(path).type === 'module');
  }

  /** The condition of `exports` that Node would match for an import in `file`, once it is built. */
  conditionFor(file: string, form: ImportForm): PackageQuery['condition'] {
    if (form === 'require') return 'require';
    if (this.isEsm(file)) return 'import';
    const compiled = file.endsWith('.ts') ? this.settingsFor(file).importsBecome : undefined;
    return compiled ?? (form === 'dynamic' ? 'import' : 'require');
  }

  /** Where a name leads through package.json files, under the settings of its importer. */
  findInPackages(query: Omit<PackageQuery, 'options'>): string | undefined {
    const { packageOptions } = this.settingsFor(query.importer);
    const { outDir, configFilePath = '', rootDir = dirname(configFilePath) } = packageOptions;
    const isOutput = (path: string): boolean =>
      outDir !== undefined && (resolve(path) + sep).startsWith(resolve(outDir) + sep);
    // A built file stays within its build, or a module would run twice, once from each side.
    const isBuilt = query.importer.endsWith('js') && isOutput(query.importer) && !isOutput(rootDir);
    const options = isBuilt ? defaultSettings.packageOptions : packageOptions;
    return findInPackages({ ...query, options }, this.#cache);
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
