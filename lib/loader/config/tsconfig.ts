import { dirname, isAbsolute, join, resolve } from 'node:path';
import type * as ts from 'typescript';
import { QomError } from '../../base/error';
import { loadCompiler } from '../source/compiler';
import { isFile, readText } from '../source/files';
import { formatDiagnostic, formatLocation } from '../source/location';

/** The options by which TypeScript reads `exports` and `imports` in a package.json. */
export interface PackageOptions {
  readonly customConditions: readonly string[];
  /** These three lead from a built file back to its source. */
  readonly outDir?: string;
  readonly rootDir?: string;
  readonly configFilePath?: string;
}

/** What a tsconfig file says about how sources behave and find each other. */
export interface Settings {
  readonly compilerOptions: ts.CompilerOptions;
  /** The `paths` option, with absolute targets. */
  readonly paths: Readonly<Record<string, readonly string[]>>;
  readonly baseUrl?: string;
  readonly packageOptions: PackageOptions;
  /** What the `module` option turns imports into, unless it leaves that to package.json. */
  readonly importsBecome?: 'import' | 'require';
}

export interface Tsconfig extends Settings {
  /** The tsconfig files of referenced projects. */
  readonly references: readonly string[];
  /** The `fingerprint` of every file that was read or looked for, by path. */
  readonly inputs: Readonly<Record<string, string>>;
}

/** The options that change what compiled code does. The loader ignores all others. */
const emitOptions = [
  'experimentalDecorators',
  'emitDecoratorMetadata',
  'useDefineForClassFields',
  'verbatimModuleSyntax',
  // These two decide the `design:type` of `string | undefined`.
  'strict',
  'strictNullChecks',
] as const;

/** TypeScript's codes for an unknown option or a bad value, which another version may accept. */
const optionComplaints = new Set([5023, 5024, 5025, 6046]);
/** Its codes for a project that includes no files. */
const emptyProjectComplaints = new Set([18002, 18003]);

/** A text that changes when the file is edited, created or deleted. */
export function fingerprint(file: string): string {
  return isFile(file) ? `text ${readText(file)}` : 'absent';
}

export function readTsconfig(file: string): Tsconfig {
  const ts = loadCompiler();
  const inputs: Record<string, string> = {};
  const { options, projectReferences = [] } = parseTsconfig(file, {
    readDirectory: () => [],
    onInput: (path) => (inputs[path] = fingerprint(path)),
  });
  const compilerOptions: ts.CompilerOptions = {};
  for (const name of emitOptions) compilerOptions[name] = options[name];
  // Code always runs as ES2022, but the project's target still decides what a field means.
  compilerOptions.useDefineForClassFields ??=
    options.target === undefined || options.target >= ts.ScriptTarget.ES2022;

  const { baseUrl, pathsBasePath } = options as { baseUrl?: string; pathsBasePath?: string };
  const base = baseUrl ?? pathsBasePath ?? dirname(file);
  const paths = Object.entries(options.paths ?? {}).map(([pattern, targets]) => {
    if (!Array.isArray(targets) || targets.some((target) => typeof target !== 'string')) {
      const problem = `"paths" must map '${pattern}' to a list of strings, such as ["./src/*"].`;
      throw new QomError('bad-tsconfig', `${formatLocation(file)}: ${problem}`);
    }
    // Unlike `resolve`, `join` keeps the final slash that marks a folder.
    return [pattern, targets.map((it) => (isAbsolute(it) ? it : join(base, it)))] as const;
  });
  const references = projectReferences.map(ts.resolveProjectReferencePath);
  const { customConditions = [], outDir, rootDir } = options;
  return {
    compilerOptions,
    paths: Object.fromEntries(paths),
    baseUrl,
    packageOptions: { customConditions, outDir, rootDir, configFilePath: file },
    importsBecome: importsUnder(options),
    references,
    inputs,
  };
}

function importsUnder({ module }: ts.CompilerOptions): Settings['importsBecome'] {
  const { CommonJS, ES2015, ESNext, Preserve } = loadCompiler().ModuleKind;
  if (module === undefined) return undefined;
  if (module === CommonJS) return 'require';
  return module === Preserve || (module >= ES2015 && module <= ESNext) ? 'import' : undefined;
}

/** The sources that a tsconfig file includes. */
export function listSources(file: string): string[] {
  const { fileNames } = parseTsconfig(file, { readDirectory: loadCompiler().sys.readDirectory });
  return fileNames.map((name) => resolve(name));
}

interface ParseHost extends Pick<ts.ParseConfigHost, 'readDirectory'> {
  readonly onInput?: (path: string) => void;
}

export function parseTsconfig(
  file: string,
  { readDirectory, onInput }: ParseHost,
): ts.ParsedCommandLine {
  const ts = loadCompiler();
  const fileExists = (path: string): boolean => {
    onInput?.(path);
    return isFile(path);
  };
  const readFile = (path: string): string | undefined =>
    fileExists(path) ? readText(path) : undefined;
  const { useCaseSensitiveFileNames } = ts.sys;
  const host = { useCaseSensitiveFileNames, readDirectory, fileExists, readFile };
  const source = ts.parseJsonText(file, readFile(file) ?? '');
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, host, dirname(file), {}, file);
  const problem = ts.getConfigFileParsingDiagnostics(parsed).find(changesBehaviour);
  if (problem) {
    throw new QomError('bad-tsconfig', formatDiagnostic(problem, problem.file?.fileName ?? file));
  }
  return parsed;
}

/** Whether a mistake in a tsconfig file could change how modules run. Others are ignored. */
function changesBehaviour({ code, messageText }: ts.Diagnostic): boolean {
  if (!optionComplaints.has(code)) return !emptyProjectComplaints.has(code);
  const honoured = [...emitOptions, 'paths', 'baseUrl', 'extends', 'compilerOptions'];
  return honoured.some((name) => String(messageText).includes(`'${name}'`));
}
