import type { Module } from 'node:module';
import { Script } from 'node:vm';
import { CacheFolder } from './cache/folder';

/** JavaScript, with an `id` that no other text has. V8 itself compares only lengths. */
export interface Code {
  readonly id: string;
  readonly text: string;
}

/** What `wrapModule` makes of a CommonJS file. */
export type ModuleFunction = (
  exports: unknown,
  require: unknown,
  module: Module,
  filename: string,
  dirname: string,
) => void;

/** By then a start is over, and V8 has not yet discarded the code that only the start needed. */
const SAVE_AFTER_MS = 1000;

/** The text keeps its line numbers. */
export function wrapModule(text: string): string {
  return `(function (exports, require, module, __filename, __dirname) {${text}\n})`;
}

/** Starts scripts from the bytecode that V8 made for them in an earlier run. */
export class CodeCache {
  readonly #folder = new CacheFolder();
  readonly #unsaved = new Set<() => void>();

  /**
   * V8 compiles a function at its first call, so the bytecode covers only what has run. A script
   * of many parts calls `use` for each that it runs, and a new one has the bytecode saved again.
   */
  compile(file: string, code: Code): { script: Script; use(part: string): void } {
    const slot = `v8 ${file}`;
    const [id, covered, bytecode] = this.#folder.read(slot) ?? [];
    const cachedData = id?.toString() === code.id ? bytecode : undefined;
    const script = new Script(code.text, { filename: file, cachedData });
    const isWarm = script.cachedDataRejected === false;
    const parts = new Set(isWarm ? (JSON.parse(String(covered)) as string[]) : []);
    const save = (): void =>
      this.#folder.write(slot, [code.id, JSON.stringify([...parts]), script.createCachedData()]);
    if (!isWarm) this.#saveLater(save);
    const use = (part: string): void => {
      if (!parts.has(part)) this.#saveLater(save);
      parts.add(part);
    };
    return { script, use };
  }

  #saveLater(save: () => void): void {
    if (this.#unsaved.size === 0) {
      const saveAll = (): void => {
        process.off('exit', saveAll);
        for (const each of this.#unsaved) each();
        this.#unsaved.clear();
      };
      process.on('exit', saveAll);
      // Compiling the user's files can take longer than the wait, and the start comes after it.
      setImmediate(() => setTimeout(saveAll, SAVE_AFTER_MS).unref()).unref();
    }
    this.#unsaved.add(save);
  }
}
