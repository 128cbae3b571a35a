/**
 * Turns a specifier into a module. Paths, and the `paths` option, take a few looks at the disk, which
 * is quicker than a cache. All that a package.json decides is left to TypeScript, and what it does
 * not know, to Node.
 */
import { readdirSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { didYouMean } from '../base/suggest';
import type { ImportForm, Projects } from './config/projects';
import type { Settings } from './config/tsconfig';
import { findUp, isFile } from './source/files';
import { ownBuild } from './source/own-build';

/** What an import leads to, which decides who loads it. */
export type Target =
  /** One of the user's files, which the loader compiles. */
  | { readonly kind: 'source'; readonly file: string }
  /** A built-in module, TypeQOM itself or a data file. Every importer gets `require(id)`. */
  | { readonly kind: 'shared'; readonly id: string }
  /** An installed package. Node resolves it from the importer, by `import` or by `require`. */
  | { readonly kind: 'package'; readonly id: string; readonly needsImport?: boolean };

/** Where an import stands, and how it is written. */
export interface ImportSite {
  readonly importer: string;
  readonly form: ImportForm;
  readonly projects: Projects;
  /** A file that is treated as existing even if it is not on the disk. */
  readonly assumed?: string;
}

/** The extensions that tsc and Node add to a path, and those that only this loader adds. */
const usualExtensions = ['.ts', '.js', '.json'];
const otherExtensions = ['.mts', '.cts', '.mjs', '.cjs'];
const namesFolder = (path: string): boolean => /(^|[/\\])\.{0,2}$/.test(path);
const isInstalled = (file: string): boolean => file.split(sep).includes('node_modules');
const isOwnPackage = (specifier: string): boolean => /^typeqom(\/|$)/.test(specifier);
const isPath = (specifier: string): boolean =>
  /^\.\.?([/\\]|$)/.test(specifier) || isAbsolute(specifier);

/** What `specifier` means at `site`, or `undefined` if there is no such module. */
export function resolveImport(specifier: string, site: ImportSite): Target | undefined {
  if (isOwnPackage(specifier)) return resolveOwn(specifier);
  if (isBuiltin(specifier)) return { kind: 'shared', id: specifier };
  if (specifier.startsWith('file:')) return resolvePath(fileURLToPath(specifier), site);
  if (isPath(specifier)) {
    const path = resolve(dirname(site.importer), specifier);
    return resolvePath(namesFolder(specifier) ? join(path, sep) : path, site);
  }
  if (specifier.startsWith('data:')) return { kind: 'package', id: specifier };
  for (const path of mappedPaths(specifier, site.projects.settingsFor(site.importer))) {
    const target = resolvePath(path, site);
    if (target) return target;
  }
  return resolvePackage(specifier, site);
}

/** The module at `path`, which may lack its extension or have that of the compiled file. */
export function resolveFile(path: string, assumed?: string): Target | undefined {
  return firstModule(candidatesFor(path), assumed);
}

/** Like `resolveFile`, but a folder's package.json may name its main file. */
function resolvePath(path: string, site: ImportSite): Target | undefined {
  const { importer, projects, assumed } = site;
  const findMain = (): string | undefined =>
    isFile(join(path, 'package.json'))
      ? projects.findInPackages({
          specifier: join(path, sep),
          importer,
          condition: 'require',
          assumed,
        })
      : undefined;
  return firstModule(candidatesFor(path, findMain), assumed);
}

function firstModule(candidates: Iterable<string>, assumed?: string): Target | undefined {
  for (const file of candidates) {
    const target = file === assumed ? classify(file) : isFile(file) && classify(realpathSync(file));
    if (target) return target;
  }
  return undefined;
}

/** The files that `path` may mean, best first. Those that tsc and Node accept come before the rest. */
function* candidatesFor(path: string, findMain?: () => string | undefined): Iterable<string> {
  const stem = resolve(path);
  const index = join(stem, 'index');
  if (!namesFolder(path)) yield* filesFor(stem, usualExtensions);
  const main = findMain?.();
  if (main !== undefined) yield* filesFor(resolve(main), []);
  for (const extension of usualExtensions) yield index + extension;
  if (!namesFolder(path)) for (const extension of otherExtensions) yield stem + extension;
  for (const extension of otherExtensions) yield index + extension;
  // With no such folder, a final slash is forgiven.
  if (namesFolder(path)) yield* filesFor(stem, [...usualExtensions, ...otherExtensions]);
}

function* filesFor(path: string, extensions: readonly string[]): Iterable<string> {
  // The source wins over a stale build beside it, as it does for the type checker.
  if (/\.[cm]?js$/.test(path)) yield path.replace(/js$/, 'ts');
  yield path;
  for (const extension of extensions) yield path + extension;
}

/** How to mend an import that did not resolve. */
export function importAdvice(specifier: string, importer: string): string {
  if (isOwnPackage(specifier)) return ' TypeQOM has no such entry point.';
  if (isPath(specifier)) return fileAdvice(specifier, dirname(importer));
  if (specifier.startsWith('#')) return ' Check "imports" in package.json.';
  const [name = ''] = /^(@[^/]*\/)?[^/]*/.exec(specifier) ?? [];
  if (findUp(join('node_modules', name, 'package.json'), dirname(importer))) {
    return ` The package '${name}' lacks that file. Check the name, or build the package.`;
  }
  return ' Install the package, or map the name under "paths" in tsconfig.json.';
}

/** How to mend a `path`, relative to `folder`, that names no module. */
export function fileAdvice(path: string, folder: string): string {
  const name = basename(path);
  const prefix = path.slice(0, path.lastIndexOf(name));
  const extension = /\.[cm]?[jt]s$/.exec(name)?.[0] ?? '';
  const stem = name.slice(0, name.length - extension.length);
  if (['.tsx', '.jsx'].some((jsx) => isFile(resolve(folder, prefix, stem + jsx)))) {
    return ' A .tsx or .jsx file cannot be loaded. Move what is needed to a .ts file.';
  }
  let siblings: string[] = [];
  try {
    siblings = readdirSync(resolve(folder, prefix)).filter(isCode);
  } catch {
    // The folder is missing too.
  }
  const stems = siblings.map((sibling) => sibling.replace(/\.\w+$/, ''));
  // Only stems are compared: a shared folder and extension would make any two names look alike.
  return didYouMean(stem, stems) || ' Check the path.';
}

function isCode(file: string): boolean {
  return /\.[cm]?[jt]s$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

function classify(file: string): Target | undefined {
  if (/\.(json|node)$/.test(file) || file.startsWith(ownBuild)) return { kind: 'shared', id: file };
  if (!isCode(file)) return undefined;
  return file.endsWith('js') && isInstalled(file)
    ? { kind: 'package', id: file }
    : { kind: 'source', file };
}

/** `typeqom` always means the running copy, since a second copy would have its own registry. */
function resolveOwn(specifier: string): Target | undefined {
  try {
    return { kind: 'shared', id: require.resolve(specifier) };
  } catch {
    return undefined;
  }
}

function resolvePackage(specifier: string, site: ImportSite): Target | undefined {
  const { importer, form, projects, assumed } = site;
  const condition = projects.conditionFor(importer, form);
  const path = projects.findInPackages({ specifier, importer, condition, assumed });
  const target = path === undefined ? undefined : resolveFile(path, assumed);
  if (target?.kind === 'package') {
    // Even in a CommonJS file, `import()` gets the branch that a package has for `import`.
    const needsImport =
      form === 'dynamic' &&
      path !== projects.findInPackages({ specifier, importer, condition: 'require', assumed });
    return { kind: 'package', id: specifier, needsImport };
  }
  // A linked workspace lies outside node_modules, and so counts as the user's own source. An
  // installed package runs its build, even if it ships its source too.
  if (target && !(target.kind === 'source' && isInstalled(target.file))) return target;
  return askNode(specifier, site) ?? target;
}

function askNode(specifier: string, { importer, assumed }: ImportSite): Target | undefined {
  try {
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
  return baseUrl === undefined ? [...best.paths] : [...best.paths, join(baseUrl, specifier)];
}
