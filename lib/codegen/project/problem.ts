import { resolve } from 'node:path';
import type * as ts from 'typescript';
import { comparePositions, formatLocation, positionAt } from '../../loader/source/location';

/** A mistake in the user's sources. */
export interface Problem {
  /** An absolute path. */
  readonly file: string;
  /** Counted from 1. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
  /** Identifies the kind of mistake, and never changes. */
  readonly code: string;
  /** The cause and the fix. */
  readonly message: string;
}

export type SourceLocation = Pick<Problem, 'file' | 'line' | 'column'>;

export function startOfFile(file: string): SourceLocation {
  return { file, line: 1, column: 1 };
}

export function problemAt(node: ts.Node, code: string, message: string): Problem {
  const source = node.getSourceFile();
  const position = positionAt(source, node.getStart(source));
  return { file: resolve(source.fileName), ...position, code, message };
}

/** Gives `file:line:column: message [code]`, which editors and CI services turn into a link. */
export function formatProblem(problem: Problem): string {
  return `${formatLocation(problem.file, problem)}: ${problem.message} [${problem.code}]`;
}

export function byPosition(one: Problem, other: Problem): number {
  if (one.file !== other.file) return one.file < other.file ? -1 : 1;
  return comparePositions(one, other);
}
