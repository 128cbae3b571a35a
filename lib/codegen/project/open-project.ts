import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { QomError } from '../../base/error';
import { fileAdvice, resolveFile } from '../../loader/resolve';
import { formatLocation } from '../../loader/source/location';
import { findEntries } from './entries';
import { createProgram, isOwnSource } from './program';
import { findTsconfig, readConfig } from './tsconfig';

/** Where the types are, and where the output goes. Paths are relative to the working directory. */
export interface ProjectOptions {
  /** A tsconfig file, or its folder. The default is the nearest `tsconfig.json`. */
  readonly project?: string;
  /** The modules to run. The default is those of the project that can register a type. */
  readonly entries?: readonly string[];
  /** The default is `src/generated` if the project has a `src` folder, and otherwise `generated`. */
  readonly out?: string;
}

/** The user's sources, parsed. Paths are absolute. */
export interface Project {
  readonly root: string;
  readonly tsconfig?: string;
  readonly outDir: string;
  /** The modules to run. */
  readonly entries: string[];
  /** The user's files, less generated output, declaration files, and specs that nothing imports. */
  readonly sourceFiles: ts.SourceFile[];
  readonly program: ts.Program;
  /** False if the tsconfig asks for a bundler's or CommonJS's resolution. */
  readonly resolvesLikeNode: boolean;
}

const specPath = /\.(spec|test)\.[cm]?[jt]sx?$|(^|[/\\])(spec|tests?|__tests__|__mocks__)[/\\]/;

/**
 * Finds the tsconfig, parses the sources and picks the modules to run. `onInput` hears of each file
 * before it is read, so that `watch` knows what to watch even if this throws.
 */
export function openProject(
  options: ProjectOptions,
  onInput: (file: string) => void = () => undefined,
): Project {
  const named = (options.entries ?? []).map(findEntry);
  const found = findTsconfig(options.project, named[0]);
  if (found === undefined && named.length === 0) {
    throw new QomError(
      'bad-usage',
      'There is no tsconfig.json in this folder or above it. Name one with --project, or name ' +
        'the modules that define your types.',
    );
  }
  const tsconfig = found && join(realPath(dirname(found)), basename(found));
  const root = tsconfig ? dirname(tsconfig) : realPath(process.cwd());
  const config = tsconfig ? readConfig(tsconfig, onInput) : { files: [], options: {} };
  const listed = config.files.filter((file) => !specPath.test(relative(root, file)));
  const rootNames = named.length > 0 ? named : listed.sort();
  const program = createProgram(rootNames, config.options, onInput);
  const sourceFiles = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !file.fileName.endsWith('.json'))
    .filter((file) => !program.isSourceFileFromExternalLibrary(file) && !isOwnSource(file));
  const entries =
    named.length > 0
      ? named
      : findEntries(sourceFiles, program).map(({ fileName }) => resolve(fileName));
  if (entries.length === 0) {
    throw new QomError(
      'bad-usage',
      `No file of ${formatLocation(tsconfig ?? root)} registers a type. Check its "include", or ` +
        'name the modules that define your types.',
    );
  }
  const defaultOut = join(root, existsSync(join(root, 'src')) ? 'src' : '', 'generated');
  const outDir = realPath(options.out ?? defaultOut);
  const resolvesLikeNode = !hasLenientResolution(config.options);
  return { root, tsconfig, outDir, entries, sourceFiles, program, resolvesLikeNode };
}

function hasLenientResolution({ module, moduleResolution }: ts.CompilerOptions): boolean {
  const { ModuleKind, ModuleResolutionKind } = ts;
  if (module === ModuleKind.CommonJS || module === ModuleKind.Preserve) return true;
  return moduleResolution === ModuleResolutionKind.Bundler;
}

export function findEntry(path: string): string {
  const target = resolveFile(resolve(path));
  if (target?.kind === 'source') return target.file;
  const advice = target ? ' Name a source file of your own.' : fileAdvice(path, process.cwd());
  throw new QomError('module-not-found', `Cannot find the module '${path}'.${advice}`);
}

/** Resolves symbolic links, as Node does for modules, in a path that need not exist yet. */
function realPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync(full);
  return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
}
