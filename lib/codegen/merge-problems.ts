import ts from 'typescript';
import { positionAt } from '../loader/source/location';
import type { Project } from './project/open-project';
import { byPosition, type Problem } from './project/problem';

/**
 * Joins the problems found by reading the source and by running it, sorted by position. One mistake
 * often shows in both, so a class that has a source problem, which is the more exact, has its
 * run-time problems dropped.
 */
export function mergeProblems(
  { program }: Project,
  inSources: readonly Problem[],
  atRunTime: readonly Problem[],
): Problem[] {
  const ownerOf = (problem: Problem): ts.Node | string => {
    const source = program.getSourceFile(problem.file);
    return (source && classOnLine(source, problem.line)) ?? `${problem.file}:${problem.line}`;
  };
  const reported = new Set(inSources.map(ownerOf));
  const all = [...inSources, ...atRunTime.filter((problem) => !reported.has(ownerOf(problem)))];
  // A constructor that throws does so for each subtype too.
  const distinct = new Map(all.map((it) => [[it.file, it.line, it.column, it.message].join(), it]));
  return [...distinct.values()].sort(byPosition);
}

/** The innermost class that spans the line, its decorators included. */
function classOnLine(source: ts.SourceFile, line: number): ts.Node | undefined {
  const search = (node: ts.Node): ts.Node | undefined => {
    if (positionAt(source, node.end).line < line) return undefined;
    if (positionAt(source, node.getStart(source)).line > line) return undefined;
    return ts.forEachChild(node, search) ?? (ts.isClassLike(node) ? node : undefined);
  };
  return ts.forEachChild(source, search);
}
