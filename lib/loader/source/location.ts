import { isAbsolute, relative } from 'node:path';
import type * as ts from 'typescript';
import { loadCompiler } from './compiler';

/** A line and a column in a source file, both counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** `file:line:column`, relative to the working directory when the file lies under it. */
export function formatLocation(file: string, position?: Position): string {
  const near = relative(process.cwd(), file);
  const path = near.startsWith('..') || isAbsolute(near) ? file : near;
  return position ? `${path}:${position.line}:${position.column}` : path;
}

export function positionAt(source: ts.SourceFile, offset: number): Position {
  const { line, character } = source.getLineAndCharacterOfPosition(offset);
  return { line: line + 1, column: character + 1 };
}

/** A message of the compiler's, as `file:line:column: text`. */
export function formatDiagnostic(diagnostic: ts.Diagnostic, file: string): string {
  const position = diagnostic.file && positionAt(diagnostic.file, diagnostic.start ?? 0);
  const text = loadCompiler().flattenDiagnosticMessageText(diagnostic.messageText, ' ');
  return `${formatLocation(file, position)}: ${text}`;
}

export function comparePositions(one: Position, other: Position): number {
  return one.line - other.line || one.column - other.column;
}
