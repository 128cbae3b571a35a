import { existsSync, readFileSync } from 'node:fs';
import { Module, createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { Script } from 'node:vm';
import { hash, openPrivateFolder, replaceFile } from './cache';

/** V8's code for one file, and the hash of the source that it came from. */
interface Entry {
  readonly sourceHash: string;
  readonly code: Buffer;
}

type Index = [file: string, sourceHash: string, length: number][];
type Body = (...args: [unknown, unknown, Module, string, string]) => void;

const ownBuild = resolve(__dirname, '..', '..') + sep;
const { cache: modules, extensions } = createRequire(__filename);
const SEAL_LENGTH = 64;

/**
 * Has TypeQOM's own files, and no others, start from the code that V8 made in an earlier run.
 * Finding and compiling them is otherwise the greater part of a warm start.
 */
export function useCodeCache(): void {
  const folder = openPrivateFolder();
  if (folder === undefined) return;
  const store = join(folder, hash(`v8 ${process.version} ${process.arch} ${ownBuild}`));
  const entries = readStore(store);
  const fresh = new Map<string, { sourceHash: string; script: Script }>();

  const run = (module: Module, file: string): void => {
    const source = readFileSync(file, 'utf8');
    // V8 itself compares only the length.
    const sourceHash = hash(source);
    const entry = entries.get(file);
    const cachedData = entry?.sourceHash === sourceHash ? entry.code : undefined;
    const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
    const script = new Script(wrapped, { filename: file, cachedData });
    if (!cachedData || script.cachedDataRejected) fresh.set(file, { sourceHash, script });
    const body = script.runInThisContext() as Body;
    body(module.exports, requireFor(file, run), module, file, dirname(file));
  };
  const runOther = extensions['.js'];
  extensions['.js'] = (module, file): unknown =>
    file.startsWith(ownBuild) ? run(module, file) : runOther(module, file);

  // At exit, the code includes the functions that V8 compiles only on their first call.
  process.once('exit', () => {
    for (const [file, { sourceHash, script }] of fresh) {
      entries.set(file, { sourceHash, code: script.createCachedData() });
    }
    if (fresh.size > 0) writeStore(store, entries);
  });
}

/** A `require` that goes straight to a neighbouring file, and shares Node's table of modules. */
function requireFor(importer: string, run: (module: Module, file: string) => void): unknown {
  const nodeRequire = (): NodeJS.Require => createRequire(importer);
  const require = (id: string): unknown => {
    if (!id.startsWith('.')) return nodeRequire()(id);
    const file = `${resolve(importer, '..', id)}.js`;
    const loaded = modules[file];
    if (loaded) return loaded.exports;
    if (!existsSync(file)) return nodeRequire()(id);
    const module = (modules[file] = Object.assign(new Module(file), { filename: file }));
    try {
      run(module, file);
    } catch (error) {
      Reflect.deleteProperty(modules, file);
      throw error;
    }
    module.loaded = true;
    return module.exports;
  };
  return Object.assign(require, { resolve: (id: string) => nodeRequire().resolve(id) });
}

/** A store is a seal, a line of index, and the code. V8 would crash on code that is damaged. */
function readStore(store: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  try {
    const bytes = readFileSync(store);
    const content = bytes.subarray(SEAL_LENGTH);
    if (bytes.toString('latin1', 0, SEAL_LENGTH) !== hash(content)) return entries;
    let offset = content.indexOf('\n') + 1;
    const index = JSON.parse(content.toString('utf8', 0, offset)) as Index;
    for (const [file, sourceHash, length] of index) {
      entries.set(file, { sourceHash, code: content.subarray(offset, (offset += length)) });
    }
  } catch {
    // This run compiles afresh.
  }
  return entries;
}

function writeStore(store: string, entries: ReadonlyMap<string, Entry>): void {
  const index: Index = [...entries].map(([file, it]) => [file, it.sourceHash, it.code.length]);
  const codes = [...entries.values()].map(({ code }) => code);
  const content = Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...codes]);
  replaceFile(store, Buffer.concat([Buffer.from(hash(content)), content]));
}
