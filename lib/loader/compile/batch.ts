import type * as ts from 'typescript';
import { loadCompiler } from '../source/compiler';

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
}

/**
 * Parses `source`, and those `others` that compile by the same options, into one program in which
 * no file sees another. Making a program costs about half as much as compiling a small file.
 */
export function parseBatch(source: Source, others: readonly Source[]): Map<string, Parsed> {
  const ts = loadCompiler();
  const options = optionsFor(source);
  const key = JSON.stringify(options);
  const batch = [source, ...others.filter((other) => JSON.stringify(optionsFor(other)) === key)];
  // Under its own name, an .mts file would keep its `import` statements.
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
    batch.map(({ file }, index) => [
      file,
      { program, sourceFile: program.getSourceFile(names[index]!)! },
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
    // JavaScript keeps the meaning that Node gives it.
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
