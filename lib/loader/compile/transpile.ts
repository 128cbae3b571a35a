import { SourceMap, type SourceMapPayload } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as ts from 'typescript';
import { QomError } from '../../base/error';
import { loadCompiler } from '../source/compiler';
import { formatDiagnostic, formatLocation, positionAt, type Position } from '../source/location';
import type { Parsed } from './batch';
import { hasTopLevelAwait, hostVariable, moduleTransformers } from './module-syntax';

/** The source map is appended to the code, where a debugger finds it too. */
const SOURCE_MAP = '//# sourceMappingURL=data:application/json;base64,';

/** Compiles one file, without checking types, to a script whose value is a `ModuleFunction`. */
export function transpile(file: string, input: Parsed): string {
  const { program, sourceFile: parsed } = input;
  const [problem] = program.getSyntacticDiagnostics(parsed);
  if (problem) throw new QomError('syntax-error', formatDiagnostic(problem, file));
  checkReservedName(parsed, file);

  const output = { code: '', map: '' };
  const keep: ts.WriteFileCallback = (name, text) => {
    output[name.endsWith('.map') ? 'map' : 'code'] = text;
  };
  program.emit(parsed, keep, undefined, false, moduleTransformers(input));
  const body = output.code.replace(/^#!.*/, '').replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
  // The inner function lets a module declare its own `require` and `__dirname`, as ES modules do.
  const code =
    `module.exports = (exports, require, ${hostVariable}) => ` +
    `${hasTopLevelAwait(parsed) ? 'async ' : ''}function* () {\n${body}\n};`;
  const map = JSON.parse(output.map) as SourceMapPayload;
  map.sources = [pathToFileURL(file).href];
  // The script has the source's own URL, so a debugger cannot fetch the source by that.
  map.sourcesContent = [parsed.text];
  // The wrapper adds one line above the body, and a semicolon is an empty line in a source map.
  map.mappings = `;${map.mappings}`;
  checkEarlyErrors(code, map, file);
  const mapData = Buffer.from(JSON.stringify(map)).toString('base64');
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${code}\n})`;
  return `${wrapped}\n${SOURCE_MAP}${mapData}`;
}

export function sourceMapOf(code: string): SourceMap {
  const data = code.slice(code.lastIndexOf(SOURCE_MAP) + SOURCE_MAP.length);
  return new SourceMap(JSON.parse(Buffer.from(data, 'base64').toString()) as SourceMapPayload);
}

/** Maps a position in compiled code back to the source. */
export function originalPosition(map: SourceMap, { line, column }: Position): Position | undefined {
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalLine' in entry)) return undefined;
  return { line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** Refuses a top-level variable named `exports`, which would hide the compiled module's own. */
function checkReservedName(source: ts.SourceFile, file: string): void {
  const ts = loadCompiler();
  const check = ({ name }: { name: ts.BindingName }): void => {
    if (!ts.isIdentifier(name)) {
      for (const element of name.elements) if (ts.isBindingElement(element)) check(element);
    } else if (name.text === 'exports') {
      const where = formatLocation(file, positionAt(source, name.getStart(source)));
      const problem = "The name 'exports' is reserved at the top level of a module. Rename it.";
      throw new QomError('syntax-error', `${where}: ${problem}`);
    }
  };
  if (!ts.isExternalModule(source)) return;
  for (const statement of source.statements.filter(ts.isVariableStatement)) {
    statement.declarationList.declarations.forEach(check);
  }
}

/**
 * Has V8 parse the code, because TypeScript finds some syntax errors, such as a repeated `const`,
 * only when it checks types.
 */
function checkEarlyErrors(code: string, map: SourceMapPayload, file: string): void {
  try {
    new Script(code, { filename: 'compiled' });
  } catch (cause) {
    // Node gives the position only in the stack: the line's number, its text, and carets below.
    const { message, stack = '' } = cause as SyntaxError;
    const [, line = '1', indent = ''] = /^compiled:(\d+)\n.*\n(\s*)\^/.exec(stack) ?? [];
    const compiled = { line: Number(line), column: indent.length + 1 };
    const position = originalPosition(new SourceMap(map), compiled);
    throw new QomError('syntax-error', `${formatLocation(file, position)}: ${message}.`, { cause });
  }
}
