import { Module } from 'node:module';
import { dirname } from 'node:path';
import { QomError } from '../base/error';
import type { ImportRequest } from './compile/import-requests';
import { formatLocation } from './source/location';

/** A loaded module. Its exports are wrapped, or `await` would call an export named `then`. */
export interface Loaded {
  readonly exports: unknown;
}

/** What a compiled module uses for `require`, `import.meta` and `import()`. */
export interface ModuleHost {
  readonly require: NodeJS.Require;
  readonly meta: object;
  import(specifier: string): Promise<unknown>;
}

/** A running module. It pauses at each static import, and is resumed with the exports. */
type Steps = Generator<ImportRequest, void, unknown> | AsyncGenerator<ImportRequest, void, unknown>;

/** The value of a compiled file: a CommonJS wrapper that sets `module.exports` to a `ModuleBody`. */
export type ModuleFunction = (
  exports: unknown,
  require: unknown,
  module: Module,
  filename: string,
  dirname: string,
) => void;

/** Gives the generator function that holds the file's own statements. */
type ModuleBody = (exports: object, require: NodeJS.Require, host: ModuleHost) => () => Steps;

/** One of the user's files. It runs once, and stays failed if it throws. */
export class SourceModule implements Loaded {
  readonly file: string;
  /** Whether Node would take the file for an ES module. */
  readonly isEsm: boolean;
  readonly #onFinish: (() => void)[] = [];
  readonly #module: Module;
  readonly #steps: Steps;
  #started = false;
  #failure?: { error: unknown };
  #completion?: Promise<void>;
  /** The module that this one is importing at the moment. */
  waitingFor?: SourceModule;

  constructor(file: string, isEsm: boolean, define: ModuleFunction, host: ModuleHost) {
    this.file = file;
    this.isEsm = isEsm;
    this.#module = new Module(file);
    this.#module.filename = file;
    define(undefined, undefined, this.#module, file, dirname(file));
    const body = this.#module.exports as ModuleBody;
    const exports = (this.#module.exports = {});
    this.#steps = body(exports, host.require, host).call(exports);
  }

  get exports(): unknown {
    return this.#module.exports;
  }

  get isFinished(): boolean {
    return this.#module.loaded;
  }

  /** Calls `action` once the module's last statement has run. If it throws, the module fails. */
  whenFinished(action: () => void): void {
    this.#onFinish.push(action);
  }

  /** Whether this module is `other`, or cannot finish before it. */
  dependsOn(other: SourceModule): boolean {
    return this === other || (this.waitingFor?.dependsOn(other) ?? false);
  }

  /** Runs the module for `require`. In a cycle it returns with the exports so far, as Node does. */
  runNow(load: (request: ImportRequest) => Loaded): void {
    if (this.#failure) throw this.#failure.error;
    if (this.#started) return;
    const steps = this.#steps;
    if (Symbol.asyncIterator in steps) {
      throw new QomError(
        'async-module',
        `${formatLocation(this.file)} uses top-level await, so require() cannot load it. ` +
          'Use import instead.',
      );
    }
    this.#started = true;
    try {
      for (let step = steps.next(); !step.done;) step = steps.next(load(step.value).exports);
      this.#finish();
    } catch (error) {
      this.#failure = { error };
      throw error;
    }
  }

  /** Runs the module for `import`, or waits for the run that is under way. */
  async run(load: (request: ImportRequest) => Promise<Loaded>): Promise<void> {
    if (!this.#started) {
      this.#started = true;
      this.#completion = this.#drive(load);
    }
    await this.#completion;
    if (this.#failure) throw this.#failure.error;
  }

  #finish(): void {
    this.#module.loaded = true;
    for (const action of this.#onFinish.splice(0)) action();
  }

  async #drive(load: (request: ImportRequest) => Promise<Loaded>): Promise<void> {
    try {
      let step = await this.#steps.next();
      while (!step.done) step = await this.#steps.next((await load(step.value)).exports);
      this.#finish();
    } catch (error) {
      this.#failure = { error };
    }
  }
}
