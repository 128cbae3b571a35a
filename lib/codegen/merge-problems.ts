import type * as ts from 'typescript';
import { loadCompiler } from '../loader/source/compiler';
import { positionAt } from '../loader/source/location';
import { type Problem, byPosition } from './project/problem';
import type { Project } from './project/open-project';

/**
 * One list, in order of position. A mistake that shows in the source often throws as well, at
 * another place in its class or under another code. The source's report is the more exact, so
 * it stands for what its class threw.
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
  const distinct = new Map(all.map((it) => [[it.file, it.line, it.column, it.message].join(), it]));
  return [...distinct.values()].sort(byPosition);
}

/** The innermost class that spans the line, its decorators included. */
function classOnLine(source: ts.SourceFile, line: number): ts.Node | undefined {
  const ts = loadCompiler();
  const search = (node: ts.Node): ts.Node | undefined => {
    if (positionAt(source, node.end).line < line) return undefined;
    if (positionAt(source, node.getStart(source)).line > line) return undefined;
    return ts.forEachChild(node, search) ?? (ts.isClassLike(node) ? node : undefined);
  };
  return ts.forEachChild(source, search);
}
