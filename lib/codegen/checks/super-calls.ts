import ts from 'typescript';
import type { Member, SourceClass } from './classes';
import { bare, visitAll, type Expressions } from './expressions';

/** Visits what a function itself runs, leaving out the functions and classes that it defines. */
function visitOwn(node: ts.Node, visit: (node: ts.Node) => void): void {
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) return;
  visit(node);
  ts.forEachChild(node, (child) => visitOwn(child, visit));
}

function isSuperCall(node: ts.Node, method: string): boolean {
  if (!ts.isCallExpression(node)) return false;
  const callee = bare(node.expression);
  return (
    ts.isPropertyAccessExpression(callee) &&
    callee.expression.kind === ts.SyntaxKind.SuperKeyword &&
    callee.name.text === method
  );
}

export function superCallsIn(body: ts.Block, method: string): ts.Node[] {
  const calls: ts.Node[] = [];
  visitOwn(body, (node) => isSuperCall(node, method) && calls.push(node));
  return calls;
}

export function returnsIn(body: ts.Block): ts.ReturnStatement[] {
  const returns: ts.ReturnStatement[] = [];
  visitOwn(body, (node) => ts.isReturnStatement(node) && returns.push(node));
  return returns;
}

/** The block in which a call runs under no condition, if there is one. */
function plainBlockOf({ parent }: ts.Node): ts.Node | undefined {
  if (ts.isBlock(parent)) return ts.isBlock(parent.parent) ? plainBlockOf(parent) : parent;
  const isPlain =
    ts.isExpressionStatement(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isVariableStatement(parent) ||
    ts.isVariableDeclarationList(parent) ||
    ts.isVariableDeclaration(parent) ||
    ts.isParenthesizedExpression(parent);
  return isPlain ? plainBlockOf(parent) : undefined;
}

/** The first call that follows another in the same block, with no condition on either. */
export function repeatedCall(calls: readonly ts.Node[]): ts.Node | undefined {
  const blocks = new Set<ts.Node>();
  for (const call of calls) {
    const block = plainBlockOf(call);
    if (block && blocks.has(block)) return call;
    if (block) blocks.add(block);
  }
  return undefined;
}

/**
 * Whether an override might run the inherited method indirectly, which the runtime accepts: from a
 * closure or another method of the class, or through `Parent.prototype` or `callAncestor`.
 */
export function mayChain(owner: SourceClass, override: Member, expressions: Expressions): boolean {
  const reached = new Set([override]);
  let found = false;
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node)) {
      found ||= expressions.libraryFunction(node.expression) === 'callAncestor';
    }
    if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return;
    const key = ts.isPropertyAccessExpression(node)
      ? node.name.text
      : expressions.text(node.argumentExpression);
    const target = bare(node.expression);
    const isInherited =
      target.kind === ts.SyntaxKind.SuperKeyword ||
      (ts.isPropertyAccessExpression(target) && target.name.text === 'prototype');
    found ||= isInherited && (key === undefined || key === override.name);
    if (target.kind !== ts.SyntaxKind.ThisKeyword) return;
    for (const member of owner.members) if (member.name === key) reached.add(member);
  };
  for (const member of reached) visitAll(member.node, visit);
  return found;
}
