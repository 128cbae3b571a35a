import { realpathSync } from 'node:fs';
import ts from 'typescript';
import type { Project } from '../project/open-project';
import type { SourceLocation } from '../project/problem';

/** A type's doc comment, and the members of its class by name. */
export interface TypeSource {
  readonly description: string | undefined;
  readonly members: ReadonlyMap<string, ts.Node>;
}

/** Finds the source of a type from the location of the decorator or call that registered it. */
export class TypeSources {
  readonly #files: Map<string, ts.SourceFile>;
  readonly #program: ts.Program;

  constructor({ sourceFiles, program }: Project) {
    this.#program = program;
    this.#files = new Map(sourceFiles.map((source) => [realpathSync(source.fileName), source]));
  }

  sourceAt({ file, line, column }: SourceLocation, className?: string): TypeSource | undefined {
    const source = this.#files.get(file);
    const lineStart = source?.getLineStarts()[line - 1];
    if (!source || lineStart === undefined) return undefined;
    const around = nodesAround(source, lineStart + column - 1);
    const holder = around.findLast((node) => ts.isClassLike(node) || isStatement(node));
    if (!holder) return undefined;
    const qomClass = ts.isClassLike(holder) ? holder : classNamed(className, around);
    const members = new Map<string, ts.Node>();
    for (const member of qomClass?.members ?? []) {
      const isStatic = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static;
      if (!member.name || !('text' in member.name) || isStatic) continue;
      // Of a get/set pair or a list of overloads, the documented one counts.
      const known = members.get(member.name.text);
      if (!known || docOf(known) === undefined) members.set(member.name.text, member);
    }
    return { description: (qomClass && docOf(qomClass)) ?? docOf(holder), members };
  }

  /**
   * Follows names such as `['ctrl', 'enable']` through a member's type, or its items' if an array.
   */
  memberWithin(member: ts.Node, [name, ...rest]: readonly string[]): ts.Node | undefined {
    if (name === undefined) return member;
    const type = this.#program.getTypeChecker().getTypeAtLocation(member).getNonNullableType();
    const declarations = (type.getNumberIndexType() ?? type).getProperty(name)?.declarations;
    const found = declarations?.find((each) => docOf(each) !== undefined) ?? declarations?.[0];
    return found && this.memberWithin(found, rest);
  }
}

function isStatement(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) || ts.isVariableStatement(node);
}

/** The nodes that contain `offset`, outermost first. */
function nodesAround(source: ts.SourceFile, offset: number): ts.Node[] {
  const nodes: ts.Node[] = [source];
  const contains = (node: ts.Node): ts.Node | undefined =>
    node.pos <= offset && offset < node.end ? node : undefined;
  for (const node of nodes) {
    const child = ts.forEachChild(node, contains);
    if (child) nodes.push(child);
  }
  return nodes;
}

/** The class that a `registerType` call names, in the nearest scope that has one. */
function classNamed(name: string | undefined, around: ts.Node[]): ts.ClassDeclaration | undefined {
  for (const scope of around.toReversed()) {
    if (!ts.isBlock(scope) && !ts.isSourceFile(scope)) continue;
    const found = scope.statements
      .filter(ts.isClassDeclaration)
      .find((it) => it.name?.text === name);
    if (found) return found;
  }
  return undefined;
}

/** The text of a node's doc comment, above or below its decorators, up to the first tag. */
export function docOf(node: ts.Node | undefined): string | undefined {
  if (!node) return undefined;
  const { text } = node.getSourceFile();
  const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
  const comment = [node.pos, ...decorators.map(({ end }) => end)]
    .map((at) => commentsAt(text, at).findLast((each) => /^\/\*\*[^/]/.test(each)))
    .find((each) => each !== undefined);
  return comment === undefined ? undefined : summaryOf(comment.slice(3, -2)) || undefined;
}

/** The comments before the next token, less those that end the line of the previous one. */
function commentsAt(text: string, at: number): string[] {
  const ranges = ts.getLeadingCommentRanges(text, at) ?? [];
  const sameLine = ts.getTrailingCommentRanges(text, at) ?? [];
  const isInline = sameLine.length > 0 && !/^[ \t]*[\r\n]/.test(text.slice(sameLine.at(-1)!.end));
  return (isInline ? sameLine : ranges).map(({ pos, end }) => text.slice(pos, end));
}

/**
 * A comment's text up to its first tag, without the margin of stars and with links as plain text.
 */
function summaryOf(comment: string): string {
  const lines: string[] = [];
  let isCode = false;
  for (const raw of comment.split(/\r\n?|\n/)) {
    const line = (lines.length === 0 ? raw : raw.replace(/^\s*(?:\* ?)?/, '')).trimEnd();
    if (/^\s*```[^`]*$/.test(line)) isCode = !isCode;
    if (!isCode && /^\s*@\w/.test(line)) break;
    lines.push(line);
  }
  return lines
    .join('\n')
    .replace(
      /\{@link(?:code|plain)?\s+([^\s|}]+)[\s|]*([^}]*)\}/g,
      (_, target: string, label: string) => label || target,
    )
    .trim();
}
