import { Module, createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as bundler from './bundle';
import { CacheFolder } from './cache/folder';
import { CodeCache, type ModuleFunction } from './code-cache';
import { stampOf } from './source/files';
import { mapStackTraces } from './stack-traces';

const requireOwn = createRequire(__filename);
/** The script's name. There is no such file, and stack traces show the members instead. */
const BUNDLE = join(__dirname, '(bundle)');

/**
 * Has the files `roots`, and all that they require, start from one cached script. Finding, reading
 * and compiling some 200 files is otherwise the greater part of a warm start. Each still runs when
 * it is first required, and enters Node's table of modules, so there is never a second copy.
 */
export function useBundle(roots: readonly string[]): void {
  const bundle = openBundle(roots);
  if (!bundle) return;
  const { members } = bundle;
  const { script, use } = new CodeCache().compile(BUNDLE, bundle);
  const functions = script.runInThisContext() as ModuleFunction[];
  const indexes = new Map(members.map(({ file }, index) => [file, index]));
  const { cache: modules, extensions } = requireOwn;

  function run(module: Module, index: number): void {
    const { file, links } = members[index]!;
    const require = (id: string): unknown => {
      const target = links[id];
      if (target === undefined)
        return id.startsWith('node:') ? requireOwn(id) : createRequire(file)(id);
      return (modules[target] ?? load(target)).exports;
    };
    require.resolve = (id: string): string => links[id] ?? createRequire(file).resolve(id);
    use(String(index));
    functions[index]!.call(module.exports, module.exports, require, module, file, dirname(file));
  }

  function load(file: string): { exports: unknown } {
    const index = indexes.get(file);
    if (index === undefined) return { exports: requireOwn(file) };
    const module = (modules[file] = new Module(file));
    module.filename = file;
    try {
      run(module, index);
    } catch (error) {
      Reflect.deleteProperty(modules, file);
      throw error;
    }
    module.loaded = true;
    return module;
  }

  const runOther = extensions['.js'];
  extensions['.js'] = (module, file): unknown => {
    const index = indexes.get(file);
    return index === undefined ? runOther(module, file) : run(module, index);
  };
  mapStackTraces(BUNDLE, ({ line, column }) => {
    const member = members.findLast((each) => each.line <= line);
    return member && { file: member.file, line: line - member.line + 1, column };
  });
}

function openBundle(roots: readonly string[]): bundler.Bundle | undefined {
  const folder = new CacheFolder();
  if (!folder.isUsable) return undefined;
  const slot = `bundle ${roots.join()}`;
  const [index, text] = folder.read(slot) ?? [];
  if (index && text) {
    const { id, members } = JSON.parse(index.toString()) as Omit<bundler.Bundle, 'text'>;
    const isFresh = members.every(({ file, stamp }) => stampOf(file) === stamp);
    if (isFresh) return { id, members, text: text.toString('latin1') };
  }
  const bundle = (requireOwn('./bundle') as typeof bundler).makeBundle(roots);
  folder.write(slot, [JSON.stringify({ id: bundle.id, members: bundle.members }), bundle.text]);
  return bundle;
}
