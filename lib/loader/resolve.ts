import { readdirSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean } from '../base/suggest';
import type { Settings } from './config/tsconfig';
import { isFile } from './source/files';
import { ownBuild } from './source/own-build';

/** What an import leads to, which decides who loads it. */
export type Target =
  /** One of the user's files, which the loader compiles. */
  | { readonly kind: 'source'; readonly file: string }
  /** A built-in module, TypeQOM itself or a data file. Every importer gets `require(id)`. */
  | { readonly kind: 'shared'; readonly id: string }
  /** An installed package. Node resolves it from the importer, by `import` or by `require`. */
  | { readonly kind: 'package'; readonly id: string };

const extensions = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs', '.json'];
const isOwnPackage = (specifier: string): boolean => /^typeqom(\/|$)/.test(specifier);
const isPath = (specifier: string): boolean =>
  /^\.\.?([/\\]|$)/.test(specifier) || isAbsolute(specifier);

/**
 * What `specifier` means in the file `importer`, or `undefined` if there is no such module. The
 * file `assumed` is treated as existing even if it is not on the disk.
 */
export function resolveImport(
  specifier: string,
  importer: string,
  settings: Settings,
  assumed?: string,
): Target | undefined {
  if (isOwnPackage(specifier)) return resolveOwn(specifier);
  if (isBuiltin(specifier)) return { kind: 'shared', id: specifier };
  if (specifier.startsWith('file:')) return resolveFile(fileURLToPath(specifier), assumed);
  if (isPath(specifier)) return resolveFile(resolve(dirname(importer), specifier), assumed);
  if (specifier.startsWith('data:')) return { kind: 'package', id: specifier };
  for (const path of mappedPaths(specifier, settings)) {
    const target = resolveFile(path, assumed);
    if (target) return target;
  }
  return resolvePackage(specifier, importer, assumed);
}

/** The module at `path`, which may lack its extension or have that of the compiled file. */
export function resolveFile(path: string, assumed?: string): Target | undefined {
  for (const file of candidatesFor(path)) {
    if (file === assumed) return classify(file);
    if (isFile(file)) return classify(realpathSync(file));
  }
  return undefined;
}

function* candidatesFor(path: string): Iterable<string> {
  // The source wins over a stale build beside it, as it does for the type checker.
  if (/\.[cm]?js$/.test(path)) yield path.replace(/js$/, 'ts');
  yield path;
  for (const extension of extensions) yield path + extension;
  for (const extension of extensions) yield join(path, `index${extension}`);
}

/** How to mend an import that did not resolve. */
export function importAdvice(specifier: string, importer: string): string {
  if (isOwnPackage(specifier)) return ' TypeQOM has no such entry point.';
  if (isPath(specifier)) return fileAdvice(specifier, dirname(importer));
  return ' Install the package, or map the name under "paths" in tsconfig.json.';
}

/** How to mend a `path`, relative to `folder`, that names no module. */
export function fileAdvice(path: string, folder: string): string {
  const name = basename(path);
  const prefix = path.slice(0, path.lastIndexOf(name));
  const extension = /\.[cm]?[jt]s$/.exec(name)?.[0] ?? '';
  let siblings: string[] = [];
  try {
    siblings = readdirSync(resolve(folder, prefix)).filter(isCode);
  } catch {
    // The folder is missing too.
  }
  const stems = siblings.map((sibling) => sibling.replace(/\.\w+$/, ''));
  const stem = name.slice(0, name.length - extension.length);
  // Only stems are compared: a shared folder and extension would make any two names look alike.
  return didYouMean(stem, stems) || ' Check the path.';
}

function isCode(file: string): boolean {
  return /\.[cm]?[jt]s$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

function classify(file: string): Target | undefined {
  if (/\.(json|node)$/.test(file) || file.startsWith(ownBuild)) return { kind: 'shared', id: file };
  if (!isCode(file)) return undefined;
  const isInstalled = /js$/.test(file) && file.split(sep).includes('node_modules');
  return isInstalled ? { kind: 'package', id: file } : { kind: 'source', file };
}

/** `typeqom` always means the running copy, since a second copy would have its own registry. */
function resolveOwn(specifier: string): Target | undefined {
  try {
    return { kind: 'shared', id: require.resolve(specifier) };
  } catch {
    return undefined;
  }
}

function resolvePackage(specifier: string, importer: string, assumed?: string): Target | undefined {
  try {
    // A linked workspace lies outside node_modules, and so counts as the user's own source.
    const target = classify(createRequire(importer).resolve(specifier));
    return target && target.kind !== 'package' ? target : { kind: 'package', id: specifier };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // The package is there, but may offer this name to `import` alone.
    if (code !== 'MODULE_NOT_FOUND') return { kind: 'package', id: specifier };
    // "imports" in package.json may name the .js file that a .ts file will become.
    const missing = /^Cannot find module '(.*)'/.exec(message)?.[1];
    return missing !== undefined && isAbsolute(missing) ? resolveFile(missing, assumed) : undefined;
  }
}

/**
 * The paths to try for a bare specifier, by the `paths` and `baseUrl` options. As in TypeScript, an
 * exact pattern wins, then the one with the longest prefix.
 */
function mappedPaths(specifier: string, { paths, baseUrl }: Settings): string[] {
  let best = { length: -1, paths: [] as readonly string[] };
  for (const [pattern, targets] of Object.entries(paths)) {
    if (pattern === specifier) return [...targets];
    const [prefix = '', suffix] = pattern.split('*');
    const rest = specifier.slice(prefix.length);
    if (suffix === undefined || !specifier.startsWith(prefix) || !rest.endsWith(suffix)) continue;
    if (prefix.length <= best.length) continue;
    const star = rest.slice(0, rest.length - suffix.length);
    best = { length: prefix.length, paths: targets.map((it) => it.replace('*', () => star)) };
  }
  return baseUrl === undefined ? [...best.paths] : [...best.paths, resolve(baseUrl, specifier)];
}
