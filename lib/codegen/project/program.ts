import { basename, join, resolve } from 'node:path';
import type * as ts from 'typescript';
import { loadCompiler } from '../../loader/source/compiler';
import { isFile, readText } from '../../loader/source/files';
import { ownBuild } from '../../loader/source/own-build';
import { isGeneratedText } from '../output/notice';

export const TYPES_FILE = 'qom-types.ts';

/** A program for asking questions of. It reads no `qom-types.ts`, so a stale one changes nothing. */
export function createProgram(
  rootNames: readonly string[],
  options: ts.CompilerOptions,
  onInput: (file: string) => void,
): ts.Program {
  const ts = loadCompiler();
  const ownOptions = overrideOptions(options);
  const host = ts.createCompilerHost(ownOptions);
  const libFolder = host.getDefaultLibLocation?.() ?? '';
  host.fileExists = (file) => {
    const isWatched = !file.includes('/node_modules/') && basename(file) !== TYPES_FILE;
    if (isWatched) onInput(resolve(file));
    return isFile(file) && !isGeneratedTypes(file);
  };
  host.readFile = (file) => (isFile(file) ? readText(file) : undefined);
  host.getSourceFile = (file, parsing) => {
    if (!host.fileExists(file)) return undefined;
    const isLib = file.startsWith(libFolder);
    const jsDocParsingMode = ts.JSDocParsingMode[isLib ? 'ParseNone' : 'ParseAll'];
    const settings = { ...(parsing as ts.CreateSourceFileOptions), jsDocParsingMode };
    return ts.createSourceFile(file, readText(file), settings, !isLib);
  };
  return ts.createProgram({ rootNames, options: ownOptions, host });
}

export function isOwnSource({ fileName }: ts.SourceFile): boolean {
  const file = resolve(fileName);
  return ['lib', 'decorators'].some((folder) => file.startsWith(join(ownBuild, folder, '/')));
}

function isGeneratedTypes(file: string): boolean {
  return basename(file) === TYPES_FILE && isGeneratedText(readText(file));
}

/** Modules resolve as leniently as the loader runs them, whichever compiler the project is on. */
function overrideOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  const ts = loadCompiler();
  return {
    ...options,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: {
      ...options.paths,
      typeqom: [join(ownBuild, 'index')],
      'typeqom/*': [join(ownBuild, '*')],
    },
    allowJs: true,
    noEmit: true,
    noLib: false,
    noResolve: false,
    // No check needs the declarations of the DOM or of Node, which take longest to parse.
    lib: ['lib.es2023.d.ts', 'lib.esnext.decorators.d.ts'],
    libReplacement: false,
    types: [],
  };
}
