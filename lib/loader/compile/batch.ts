import type * as ts from 'typescript';
import { loadCompiler } from '../source/compiler';

/** A file's text, and the settings that decide how it compiles. */
export interface Source {
  readonly file: string;
  readonly text: string;
  readonly isEsm: boolean;
  readonly compilerOptions: ts.CompilerOptions;
}

/** A source, and the program that can emit it. */
export interface Parsed {
  readonly program: ts.Program;
  readonly sourceFile: ts.SourceFile;
  readonly isEsm: boolean;
}

/**
 * Parses `source`, and those `others` that have the same options, into one TypeScript program.
 * Making a program costs about half as much as compiling a small file, so sharing one saves time.
 * No import is resolved, so each file compiles exactly as it would alone.
 */
export function parseBatch(source: Source, others: readonly Source[]): Map<string, Parsed> {
  const ts = loadCompiler();
  const options = optionsFor(source);
  const key = JSON.stringify(options);
  const batch = [source, ...others.filter((other) => JSON.stringify(optionsFor(other)) === key)];
  // The files get made-up names, because TypeScript never compiles an .mts file to CommonJS.
  const names = batch.map((each, index) => `/${index}.${isTypeScript(each) ? 'ts' : 'js'}`);
  const jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const program = ts.createProgram(names, options, {
    getSourceFile: (name, parsing) =>
      ts.createSourceFile(name, batch[names.indexOf(name)]!.text, {
        ...(parsing as ts.CreateSourceFileOptions),
        jsDocParsingMode,
      }),
    resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => 'lib.d.ts',
    getCurrentDirectory: () => '/',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  });
  return new Map(
    batch.map(({ file, isEsm }, index) => [
      file,
      { program, sourceFile: program.getSourceFile(names[index]!)!, isEsm },
    ]),
  );
}

function isTypeScript({ file }: Source): boolean {
  return /ts$/.test(file);
}

function optionsFor(source: Source): ts.CompilerOptions {
  const { ModuleDetectionKind, ModuleKind, ScriptTarget } = loadCompiler();
  return {
    ...source.compilerOptions,
    target: ScriptTarget.ES2022,
    module: ModuleKind.CommonJS,
    moduleDetection: source.isEsm ? ModuleDetectionKind.Force : ModuleDetectionKind.Legacy,
    // A JavaScript file's class fields behave as in Node, whatever tsconfig.json says.
    ...(!isTypeScript(source) && { useDefineForClassFields: true, allowJs: true, outDir: '/out' }),
    alwaysStrict: isTypeScript(source),
    sourceMap: true,
    removeComments: true,
    isolatedModules: true,
    noCheck: true,
    noLib: true,
    noResolve: true,
    types: [],
  };
}
