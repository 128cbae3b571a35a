import { SourceMap, type SourceMapPayload } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type * as ts from 'typescript';
import { QomError } from '../../base/error';
import type { Parsed } from './batch';
import { type Code, wrapModule } from '../code-cache';
import { loadCompiler } from '../source/compiler';
import { type Position, formatDiagnostic, formatLocation, positionAt } from '../source/location';
import { hasTopLevelAwait, hostVariable, moduleTransformers } from './module-syntax';

/** Inline, where a debugger finds it too. */
const SOURCE_MAP = '//# sourceMappingURL=data:application/json;base64,';

/** Compiles one file, without checking types, to a `ModuleFunction` that exports a `ModuleBody`. */
export function transpile(file: string, { program, sourceFile: parsed }: Parsed): Code {
  const [problem] = program.getSyntacticDiagnostics(parsed);
  if (problem) throw new QomError('syntax-error', formatDiagnostic(problem, file));
  checkReservedName(parsed, file);

  const output = { code: '', map: '' };
  const keep: ts.WriteFileCallback = (name, text) => {
    output[name.endsWith('.map') ? 'map' : 'code'] = text;
  };
  program.emit(parsed, keep, undefined, false, moduleTransformers());
  const body = output.code.replace(/^#!.*/, '').replace(/\/\/# sourceMappingURL=\S*\s*$/, '');
  // The inner function lets a module declare its own `require` and `__dirname`, as ES modules do.
  const code =
    `module.exports = (exports, require, ${hostVariable}) => ` +
    `${hasTopLevelAwait(parsed) ? 'async ' : ''}function* () {\n${body}\n};`;
  const map = JSON.parse(output.map) as SourceMapPayload;
  map.sources = [pathToFileURL(file).href];
  map.mappings = `;${map.mappings}`;
  checkEarlyErrors(code, map, file);
  const mapData = Buffer.from(JSON.stringify(map)).toString('base64');
  return { id: crypto.randomUUID(), text: `${wrapModule(code)}\n${SOURCE_MAP}${mapData}` };
}

export function sourceMapOf({ text }: Code): SourceMap {
  const data = text.slice(text.lastIndexOf(SOURCE_MAP) + SOURCE_MAP.length);
  return new SourceMap(JSON.parse(Buffer.from(data, 'base64').toString()) as SourceMapPayload);
}

/** The place in the source that a place in its compiled code came from. */
export function originalPosition(map: SourceMap, { line, column }: Position): Position | undefined {
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalLine' in entry)) return undefined;
  return { line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** The compiled module keeps its exports in a variable of that name. */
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

/** TypeScript leaves some syntax errors, such as a repeated `const`, to its type checker. */
function checkEarlyErrors(code: string, map: SourceMapPayload, file: string): void {
  try {
    new Script(code, { filename: 'compiled' });
  } catch (cause) {
    // Node gives the place only as a picture: the line's number, its text, and carets below.
    const { message, stack = '' } = cause as SyntaxError;
    const [, line = '1', indent = ''] = /^compiled:(\d+)\n.*\n(\s*)\^/.exec(stack) ?? [];
    const compiled = { line: Number(line), column: indent.length + 1 };
    const position = originalPosition(new SourceMap(map), compiled);
    throw new QomError('syntax-error', `${formatLocation(file, position)}: ${message}.`, { cause });
  }
}
