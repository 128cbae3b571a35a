/**
 * Runs the user's TypeScript and JavaScript with no build step. To load a module:
 *
 * 1. `config/` finds its tsconfig.json, and `resolve.ts` turns its specifier into a file.
 * 2. `compile/` turns the file into a generator that yields each of its imports, unless `cache/`
 *    has the result from an earlier run.
 * 3. `source-module.ts` runs the generator, and the loader answers each import in the same way.
 *    Installed packages are left to Node, in `node-module.ts`. `link.ts` checks imported names.
 *
 * The loader links the modules itself, because Node's module hooks start a thread and would run a
 * file twice if it were both imported and required. QEMU's nearest counterpart is `type_init`,
 * by which a file registers its types as it is loaded.
 */
import { createRequire, isBuiltin, type SourceMap } from 'node:module';
import { dirname, extname, isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { QomError } from '../base/error';
import { DiskCache, remember } from './cache/disk-cache';
import { parseBatch, type Parsed, type Source } from './compile/batch';
import type { ImportRequest } from './compile/import-requests';
import { originalPosition, sourceMapOf, transpile } from './compile/transpile';
import { Projects, type ImportForm } from './config/projects';
import { Linker } from './link';
import { importPackage, namespaceOf, runScript } from './node-module';
import { fileAdvice, importAdvice, resolveFile, resolveImport, type Target } from './resolve';
import { SourceModule, type Loaded, type ModuleFunction, type ModuleHost } from './source-module';
import { isFile, readText } from './source/files';
import { formatLocation } from './source/location';
import { mapStackTraces } from './stack-traces';

/** Source text that is run as if it were the contents of a `.ts` file, which need not exist. */
export interface StandIn {
  /** The file's absolute path, with symbolic links resolved. */
  readonly file: string;
  read(): string;
}

export interface LoaderOptions {
  readonly standIn?: StandIn;
  /** A tsconfig file to use for the files that it includes, in place of the nearest one. */
  readonly tsconfig?: string;
  /** Files that are about to be loaded, which compile faster together. */
  readonly expected?: readonly string[];
}

const requireOwn = createRequire(__filename);
/** A larger batch is cheaper for each file, but wastes more parsing when only one has changed. */
const BATCH_SIZE = 64;

/** Requires one of our entry points. Reading its source maps would slow every start. */
function requireShared(id: string): unknown {
  process.setSourceMapsEnabled(false);
  try {
    return requireOwn(id);
  } finally {
    process.setSourceMapsEnabled(true);
  }
}

/** Each loader reads and runs a file only once. */
export class Loader {
  readonly #cache = new DiskCache();
  readonly #linker = new Linker();
  readonly #projects: Projects;
  readonly #modules = new Map<string, SourceModule>();
  readonly #sources = new Map<string, Source>();
  readonly #parsed = new Map<string, Parsed>();
  readonly #expected: Set<string>;
  readonly #standIn: StandIn | undefined;
  readonly #targets = new Map<string, Target>();

  constructor({ standIn, tsconfig, expected }: LoaderOptions = {}) {
    this.#expected = new Set(expected);
    this.#projects = new Projects(this.#cache, tsconfig);
    this.#standIn = standIn;
  }

  /** Runs the module at `path`, relative to the working directory, and gives its exports. */
  async load(path: string): Promise<unknown> {
    // Node then maps the stack frames of installed packages. `mapStackTraces` maps the user's.
    process.setSourceMapsEnabled(true);
    const file = resolve(path);
    const target = resolveFile(file);
    if (!target) {
      const advice = /[A-Z]/.test(extname(path)) ? ' Extensions are in lower case.' : '';
      const message = isFile(file)
        ? `Cannot load '${path}': a module is a .ts, .mts, .cts, .js, .mjs or .cjs file.${advice}`
        : `Cannot find the module '${path}'.${fileAdvice(path, process.cwd())}`;
      throw new QomError('module-not-found', message);
    }
    return namespaceOf((await this.#import(target, file)).exports);
  }

  /** Compiles `file` without running it. Other threads then find the result in the cache. */
  compile(file: string): string {
    const source = this.#source(file);
    this.#expected.delete(file);
    return this.#cache.get(`code ${file}`, source, () => transpile(file, this.#parse(source)));
  }

  /**
   * Loads a module for `import`. For a static import, `blocked` is the module that waits for it.
   */
  async #import(target: Target, importer: string, blocked?: SourceModule): Promise<Loaded> {
    if (target.kind === 'shared') return this.#require(target, importer);
    if (target.kind === 'package') {
      return importPackage(
        target.id,
        importer,
        target.needsImport || this.#projects.isEsm(importer),
      );
    }
    const { file } = target;
    const module = this.#module(file);
    // In an import cycle, waiting would never end, so the importer gets the exports so far.
    if (blocked && module.dependsOn(blocked)) return module;
    if (blocked) blocked.waitingFor = module;
    try {
      await module.run(async (request) =>
        this.#linker.link(
          module,
          request,
          await this.#import(this.#resolve(request, file), file, module),
        ),
      );
    } finally {
      if (blocked) blocked.waitingFor = undefined;
    }
    return module;
  }

  #require(target: Target, importer: string): Loaded {
    if (target.kind === 'shared') return { exports: requireShared(target.id) };
    if (target.kind === 'package') return { exports: createRequire(importer)(target.id) };
    const { file } = target;
    const module = this.#module(file);
    module.runNow((request) =>
      this.#linker.link(module, request, this.#require(this.#resolve(request, file), file)),
    );
    return module;
  }

  #resolve(
    { specifier, position }: Pick<ImportRequest, 'specifier' | 'position'>,
    importer: string,
    form: ImportForm = 'static',
  ): Target {
    // `./name` means the same in every file of a folder, so those files share one answer.
    const scope = specifier.startsWith('./') ? dirname(importer) : importer;
    return remember(this.#targets, `${scope}\0${form}\0${specifier}`, () => {
      const site = { importer, form, projects: this.#projects, assumed: this.#standIn?.file };
      const target = resolveImport(specifier, site);
      if (target) return target;
      throw new QomError(
        'module-not-found',
        `${formatLocation(importer, position)}: Cannot find the module '${specifier}'.` +
          importAdvice(specifier, importer),
      );
    });
  }

  #module(file: string): SourceModule {
    return remember(this.#modules, file, () => {
      const code = this.compile(file);
      let map: SourceMap | undefined;
      mapStackTraces(file, (compiled) => {
        const position = originalPosition((map ??= sourceMapOf(code)), compiled);
        return position && { file, ...position };
      });
      return new SourceModule(
        file,
        this.#projects.isEsm(file),
        this.#evaluate(file, code),
        this.#host(file),
      );
    });
  }

  #evaluate(file: string, code: string): ModuleFunction {
    // `eval` and `Function` may call a native `import()`, which fails in a `vm` script, and Node
    // leaves such a script's source map out of its coverage report. Otherwise `runScript` is
    // avoided, because Node would decode every module's source map at once.
    if (process.env.NODE_V8_COVERAGE || /\b(?:eval|Function)\(/.test(code)) {
      return runScript(`module.exports = ${code}`, file).exports as ModuleFunction;
    }
    return new Script(code, { filename: file }).runInThisContext() as ModuleFunction;
  }

  #source(file: string): Source {
    return remember(this.#sources, file, () => ({
      file,
      text: file === this.#standIn?.file ? this.#standIn.read() : readText(file),
      isEsm: this.#projects.isEsm(file),
      compilerOptions: this.#projects.settingsFor(file).compilerOptions,
    }));
  }

  /**
   * Parses `source`, and with it a batch of the expected files, whose results wait in `#parsed`.
   */
  #parse(source: Source): Parsed {
    if (!this.#parsed.has(source.file)) {
      const others: Source[] = [];
      for (const file of this.#expected) {
        if (others.length === BATCH_SIZE) break;
        this.#expected.delete(file);
        try {
          others.push(this.#source(file));
        } catch {
          // The error comes again when that file is loaded.
        }
      }
      for (const [file, parsed] of parseBatch(source, others)) this.#parsed.set(file, parsed);
    }
    const parsed = this.#parsed.get(source.file)!;
    this.#parsed.delete(source.file);
    return parsed;
  }

  #host(file: string): ModuleHost {
    const find = (specifier: string, form: ImportForm): Target =>
      this.#resolve({ specifier }, file, form);
    const require = (specifier: string): unknown =>
      this.#require(find(specifier, 'require'), file).exports;
    // Few modules call `require.resolve`, so Node's `require` is made only on demand.
    const resolve = Object.assign(
      (id: string, options?: { paths?: string[] }) => createRequire(file).resolve(id, options),
      { paths: (id: string) => createRequire(file).resolve.paths(id) },
    );
    let meta: object | undefined;
    const locate = (specifier: string): string => {
      const url = new URL(specifier, pathToFileURL(file)).href;
      if (specifier.startsWith('.') || isAbsolute(specifier) || url === specifier) return url;
      if (isBuiltin(specifier)) return `node:${specifier}`;
      const target = find(specifier, 'dynamic');
      const path = target.kind === 'source' ? target.file : resolve(target.id);
      return pathToFileURL(path).href;
    };
    return {
      require: Object.assign(require, requireOwn, { resolve }),
      get meta(): object {
        const url = pathToFileURL(file).href;
        return (meta ??= { url, filename: file, dirname: dirname(file), resolve: locate });
      },
      import: async (specifier) =>
        namespaceOf((await this.#import(find(String(specifier), 'dynamic'), file)).exports),
    };
  }
}
