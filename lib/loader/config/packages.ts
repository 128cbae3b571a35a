/**
 * Asks TypeScript where a name leads through package.json files: their `exports`, `imports` and
 * `main`. The answer is kept with every question that TypeScript asked of the disk, so a later run
 * proves it fresh by asking them again, without loading the compiler.
 */
import { statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { parseArgs } from 'node:util';
import type * as ts from 'typescript';
import { QomError } from '../../base/error';
import type { DiskCache } from '../cache/disk-cache';
import { attempt } from '../cache/folder';
import { loadCompiler } from '../source/compiler';
import { isFile, readText } from '../source/files';
import { formatLocation } from '../source/location';
import type { PackageOptions } from './tsconfig';

export interface PackageQuery {
  readonly specifier: string;
  readonly importer: string;
  readonly condition: 'import' | 'require';
  readonly options: PackageOptions;
  /** A file that is treated as existing even if it is not on the disk. */
  readonly assumed?: string;
}

type Disk = ReturnType<typeof diskWith>;
type Fact = readonly [question: keyof Disk, path: string, answer: unknown];

/** The path that the query leads to. A module has its JavaScript name, even if it is not built. */
export function findInPackages(query: PackageQuery, cache: DiskCache): string | undefined {
  const { specifier, importer, condition, options, assumed } = query;
  const disk = diskWith(assumed);
  return cache.get(
    `import ${JSON.stringify([dirname(importer), specifier, condition, assumed])}`,
    [options, nodeConditions()],
    () => askTypeScript(query, disk),
    ({ facts }) => facts.every(([question, path, answer]) => disk[question](path) === answer),
  ).path;
}

/** The fields of a package.json file. */
export function readPackage(file: string): Record<string, unknown> {
  const text = readText(file);
  try {
    return { ...(JSON.parse(text) as object) };
  } catch (cause) {
    const problem = (cause as Error).message.replace(/\s+/g, ' ');
    const message =
      `${formatLocation(file)}: ${problem}. ` +
      'Node needs plain JSON here, with no comments or trailing commas.';
    throw new QomError('syntax-error', message, { cause });
  }
}

function askTypeScript(query: PackageQuery, disk: Disk): { path?: string; facts: Fact[] } {
  const ts = loadCompiler();
  const facts = new Map<string, Fact>();
  const noting = <T>(question: keyof Disk, path: string, answer: T): T => {
    facts.set(`${question} ${path}`, [question, path, answer]);
    return answer;
  };
  const host: ts.ModuleResolutionHost = {
    fileExists: (path) => noting('fileExists', path, disk.fileExists(path)),
    directoryExists: (path) => noting('directoryExists', path, disk.directoryExists(path)),
    readFile: (path) => noting('readFile', path, disk.readFile(path)),
    getCurrentDirectory: () => dirname(query.importer),
  };
  const options: ts.CompilerOptions = {
    ...query.options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolveJsonModule: true,
    customConditions: [...nodeConditions(), ...query.options.customConditions],
  };
  const mode = query.condition === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const find = (noDtsResolution: boolean): string | undefined =>
    ts.resolveModuleName(
      query.specifier,
      query.importer,
      { ...options, noDtsResolution },
      host,
      undefined,
      undefined,
      mode,
    ).resolvedModule?.resolvedFileName;
  // What Node would run comes first. A package that is not built may name its source as "types".
  const path = find(true) ?? find(false);
  return { path: path && builtName(path), facts: [...facts.values()] };
}

const builtName = (path: string): string => path.replace(/(\.[cm]?)ts$/, '$1js');

/** The disk as TypeScript is to see it, so that it looks for code to run and not for types. */
function diskWith(assumed = ''): {
  fileExists(path: string): boolean;
  directoryExists(path: string): boolean;
  readFile(path: string): string;
} {
  const assumedPath = assumed.replaceAll(sep, '/');
  return {
    // TypeScript would take any source before the JavaScript that a package names, so JavaScript
    // answers to the name of its source too.
    fileExists: (path) =>
      !/\.d\.([cm]?ts|[^./]+\.ts)$/.test(path) &&
      (path === assumedPath || isFile(path) || isFile(builtName(path))),
    directoryExists: (path) =>
      assumedPath.startsWith(path) || (attempt(() => statSync(path).isDirectory()) ?? false),
    readFile: (path) => {
      const { name, type, main, types, typings, exports, imports } = readPackage(path);
      return JSON.stringify({ name, type, main, types, typings, exports, imports });
    },
  };
}

/** The conditions that this process of Node matches, besides `import` and `require`. */
function nodeConditions(): string[] {
  const words = (process.env.NODE_OPTIONS ?? '').replaceAll('"', '').split(/\s+/);
  const { conditions = [] } = parseArgs({
    args: [...words, ...process.execArgv],
    options: { conditions: { type: 'string', short: 'C', multiple: true } },
    strict: false,
  }).values;
  const moduleSync = process.features.require_module ? ['module-sync'] : [];
  return ['node', 'node-addons', ...moduleSync, ...conditions.map(String)];
}
