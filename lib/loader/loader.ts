import { type SourceMap, createRequire, isBuiltin } from 'node:module';
import { dirname, isAbsolute, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { QomError } from '../base/error';
import { didYouMean } from '../base/suggest';
import { type Parsed, type Source, parseBatch } from './compile/batch';
import { DiskCache, remember } from './cache/disk-cache';
import { type Code, type CodeCache, type ModuleFunction } from './code-cache';
import { isFile, readText } from './source/files';
import { formatLocation } from './source/location';
import type { ImportRequest } from './compile/module-syntax';
import { importPackage, isEsmExports, namespaceOf, runScript } from './node-module';
import { Projects } from './config/projects';
import { type Target, fileAdvice, importAdvice, resolveFile, resolveImport } from './resolve';
import { type Loaded, type ModuleHost, SourceModule } from './source-module';
import { mapStackTraces } from './stack-traces';
import { originalPosition, sourceMapOf, transpile } from './compile/transpile';

/** TypeScript to run in place of a `.ts` file, which need not exist. */
export interface StandIn {
  /** With symbolic links resolved. */
  readonly file: string;
  read(): string;
}

export interface LoaderOptions {
  readonly standIn?: StandIn;
  /** A tsconfig file that governs the files that it includes, in place of their nearest. */
  readonly tsconfig?: string;
  /** Files that are about to be loaded, which compile faster together. */
  readonly expected?: readonly string[];
  /** Keeps V8's bytecode for the modules too, which makes the first run slower. */
  readonly codeCache?: CodeCache;
}

const requireOwn = createRequire(__filename);
/** Enough to share a program's cost, and few enough to waste little when one file has changed. */
const BATCH_SIZE = 64;

/**
 * Runs the user's TypeScript and JavaScript with no build step. It links their modules itself,
 * because Node's module hooks start a thread and would keep `import` and `require` apart.
 * Each loader reads and runs a file once.
 */
export class Loader {
  readonly #cache = new DiskCache();
  readonly #projects: Projects;
  readonly #modules = new Map<string, SourceModule>();
  readonly #sources = new Map<string, Source>();
  readonly #parsed = new Map<string, Parsed>();
  readonly #expected: Set<string>;
  readonly #standIn: StandIn | undefined;
  readonly #targets = new Map<string, Target>();
  readonly #codeCache: CodeCache | undefined;

  constructor({ standIn, tsconfig, expected, codeCache }: LoaderOptions = {}) {
    this.#codeCache = codeCache;
    this.#expected = new Set(expected);
    this.#projects = new Projects(this.#cache, tsconfig);
    this.#standIn = standIn;
  }

  /** Runs the module at `path`, relative to the working directory, and gives its exports. */
  async load(path: string): Promise<unknown> {
    // For installed packages. The user's own modules go through `mapStackTraces`.
    process.setSourceMapsEnabled(true);
    const file = resolve(path);
    const target = resolveFile(file);
    if (!target) {
      const message = isFile(file)
        ? `Cannot load '${path}': a module is a .ts, .mts, .cts, .js, .mjs or .cjs file.`
        : `Cannot find the module '${path}'.${fileAdvice(path, process.cwd())}`;
      throw new QomError('module-not-found', message);
    }
    return namespaceOf((await this.#import(target, file)).exports);
  }

  /** The code that runs for `file`. It stays in the cache, where other threads find it too. */
  compile(file: string): Code {
    const source = this.#source(file);
    this.#expected.delete(file);
    return this.#cache.get(`code ${file}`, source, () => transpile(file, this.#parse(source)));
  }

  /** `blocked` is the module that cannot go on until this import is done. */
  async #import(target: Target, importer: string, blocked?: SourceModule): Promise<Loaded> {
    if (target.kind === 'shared') return this.#require(target, importer);
    if (target.kind === 'package') {
      return importPackage(target.id, importer, this.#projects.isEsm(importer));
    }
    const { file } = target;
    const module = this.#module(file);
    if (blocked && module.dependsOn(blocked)) return module;
    if (blocked) blocked.waitingFor = module;
    try {
      await module.run(async (request) =>
        checkExports(await this.#import(this.#resolve(request, file), file, module), request, file),
      );
    } finally {
      if (blocked) blocked.waitingFor = undefined;
    }
    return module;
  }

  #require(target: Target, importer: string): Loaded {
    if (target.kind === 'shared') return { exports: requireOwn(target.id) };
    if (target.kind === 'package') return { exports: createRequire(importer)(target.id) };
    const { file } = target;
    const module = this.#module(file);
    module.runNow((request) =>
      checkExports(this.#require(this.#resolve(request, file), file), request, file),
    );
    return module;
  }

  #resolve({ specifier, position }: Omit<ImportRequest, 'values'>, importer: string): Target {
    // A path means the same to every file in a folder. Other names depend on the settings.
    const scope = specifier.startsWith('./') ? dirname(importer) : importer;
    return remember(this.#targets, `${scope}\0${specifier}`, () => {
      const settings = this.#projects.settingsFor(importer);
      const target = resolveImport(specifier, importer, settings, this.#standIn?.file);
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
      return new SourceModule(file, this.#evaluate(file, code), this.#host(file));
    });
  }

  #evaluate(file: string, code: Code): ModuleFunction {
    // Code made at run time may hold a native `import()`, which works only in Node's own modules.
    if (/\b(?:eval|Function)\(/.test(code.text)) {
      return runScript(`module.exports = ${code.text}`, file).exports as ModuleFunction;
    }
    const cached = this.#codeCache?.compile(file, code).script;
    const script = cached ?? new Script(code.text, { filename: file });
    return script.runInThisContext() as ModuleFunction;
  }

  #source(file: string): Source {
    return remember(this.#sources, file, () => ({
      file,
      text: file === this.#standIn?.file ? this.#standIn.read() : readText(file),
      isEsm: this.#projects.isEsm(file),
      compilerOptions: this.#projects.settingsFor(file).compilerOptions,
    }));
  }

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
    const find = (specifier: string): Target => this.#resolve({ specifier }, file);
    const require = (specifier: string): unknown => this.#require(find(specifier), file).exports;
    // Few modules use these, so nothing is prepared for them.
    const resolve = Object.assign(
      (id: string, options?: { paths?: string[] }) => createRequire(file).resolve(id, options),
      { paths: (id: string) => createRequire(file).resolve.paths(id) },
    );
    let meta: object | undefined;
    const locate = (specifier: string): string => {
      const url = new URL(specifier, pathToFileURL(file)).href;
      if (specifier.startsWith('.') || isAbsolute(specifier) || url === specifier) return url;
      if (isBuiltin(specifier)) return `node:${specifier}`;
      const target = find(specifier);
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
        namespaceOf((await this.#import(find(String(specifier)), file)).exports),
    };
  }
}

/** Names a misspelt import, which would otherwise fail later as "undefined is not a function". */
function checkExports(loaded: Loaded, request: ImportRequest, importer: string): Loaded {
  const { exports } = loaded;
  if (!isEsmExports(exports) || (loaded instanceof SourceModule && !loaded.isFinished))
    return loaded;
  const missing = request.values.find((name) => !(name in exports));
  if (missing === undefined) return loaded;
  throw new QomError(
    'missing-export',
    `${formatLocation(importer, request.position)}: '${request.specifier}' does not export ` +
      `'${missing}'.${didYouMean(missing, Object.keys(exports))}`,
  );
}
