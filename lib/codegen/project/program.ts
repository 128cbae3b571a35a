import { basename, join, resolve } from 'node:path';
import ts from 'typescript';
import { isFile, readText } from '../../loader/source/files';
import { ownBuild } from '../../loader/source/own-build';
import { isGeneratedText } from '../output/notice';

export const TYPES_FILE = 'qom-types.ts';

/** Parses the sources for the checker. `qom-types.ts` is hidden, since it may be stale. */
export function createProgram(
  rootNames: readonly string[],
  options: ts.CompilerOptions,
  onInput: (file: string) => void,
): ts.Program {
  const ownOptions = overrideOptions(options);
  const host = ts.createCompilerHost(ownOptions, true);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
  host.fileExists = (file) => {
    const isWatched = !file.includes('/node_modules/') && basename(file) !== TYPES_FILE;
    if (isWatched) onInput(resolve(file));
    return isFile(file) && !isGeneratedTypes(file);
  };
  host.readFile = (file) => (host.fileExists(file) ? readText(file) : undefined);
  return ts.createProgram({ rootNames, options: ownOptions, host });
}

/** Whether a file is TypeQOM's, and not the user's. */
export function isOwnSource({ fileName }: ts.SourceFile): boolean {
  const file = resolve(fileName);
  return ['lib', 'decorators'].some((folder) => file.startsWith(join(ownBuild, folder, '/')));
}

function isGeneratedTypes(file: string): boolean {
  return basename(file) === TYPES_FILE && isGeneratedText(readText(file));
}

/** Makes imports resolve as they do in TypeQOM's loader, whatever the project's own options say. */
function overrideOptions(options: ts.CompilerOptions): ts.CompilerOptions {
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
