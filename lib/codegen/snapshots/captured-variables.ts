import ts from 'typescript';
import { bare, visitAll } from '../checks/expressions';
import { isInLibrary } from '../checks/library';
import { isAssigned, type Uses } from './uses';

/** The methods of arrays, maps and sets that change them. */
const MUTATORS = /^(push|pop|shift|unshift|splice|fill|copyWithin|set|add|delete|clear)$/;
/** The methods that have finished with their callback when they return. */
const ITERATORS =
  /^(forEach|(flatM|m)ap|filter|reduce(Right)?|some|every|find\w*|sort|from|replace)$/;

/**
 * The names of the variables that these classes, or functions that they call, change from a
 * closure that outlives the variable's own function.
 */
export function capturedVariables(classes: readonly ts.Node[], uses: Uses): ts.Identifier[] {
  const found = new Set<ts.Identifier>();
  const reached = new Set(classes);
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression)) {
      const called = uses.declarationOf(node.expression);
      const isOwn = called && !called.getSourceFile().isDeclarationFile && !isInLibrary(called);
      if (isOwn && ts.isFunctionLike(called)) reached.add(called);
    }
    if (!ts.isIdentifier(node) || !(isAssigned(node) || isMutated(node))) return;
    const name = variableAt(node, uses);
    if (!name || !(isAssigned(node) || isSoleHolder(name, uses))) return;
    const scope = ts.findAncestor(name, ts.isFunctionLike) ?? name.getSourceFile();
    if (runsLater(node, scope, uses, new Set())) found.add(name);
  };
  for (const node of reached) visitAll(node, visit);
  return [...found];
}

function variableAt(use: ts.Identifier, uses: Uses): ts.Identifier | undefined {
  const node = uses.symbolAt(use)?.valueDeclaration;
  if (!node || node.getSourceFile() !== use.getSourceFile()) return undefined;
  const isVariable =
    ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
  return isVariable && ts.isIdentifier(node.name) ? node.name : undefined;
}

/** The `node.member` or `node[key]` around an expression, if there is one. */
function accessOn(node: ts.Node): ts.Expression | undefined {
  const { parent } = node;
  if (ts.isNonNullExpression(parent)) return accessOn(parent);
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === node ? parent : undefined;
}

function isMutated(node: ts.Node): boolean {
  const access = accessOn(node);
  if (!access) return false;
  const isCalled = ts.isCallExpression(access.parent) && access.parent.expression === access;
  if (isCalled) return ts.isPropertyAccessExpression(access) && MUTATORS.test(access.name.text);
  return isAssigned(access) || isMutated(access);
}

/** Whether a variable holds a new object that is never passed on, and so is in no field. */
function isSoleHolder(name: ts.Identifier, uses: Uses): boolean {
  const { parent } = name;
  if (!ts.isVariableDeclaration(parent) || !parent.initializer) return false;
  const value = bare(parent.initializer);
  const isNew =
    ts.isNewExpression(value) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isObjectLiteralExpression(value);
  return isNew && uses.of(name).every((use) => accessOn(use) || ts.isForOfStatement(use.parent));
}

/** Whether code inside `scope` may run after `scope` has returned, and after construction. */
function runsLater(node: ts.Node, scope: ts.Node, uses: Uses, followed: Set<ts.Node>): boolean {
  const around = ts.findAncestor(node.parent, (it) => it === scope || ts.isFunctionLike(it));
  if (!around || around === scope || followed.has(around)) return false;
  followed.add(around);
  if (ts.isConstructorDeclaration(around)) return false;
  let value = around;
  while (ts.isParenthesizedExpression(value.parent)) value = value.parent;
  const holder = ts.isFunctionDeclaration(around) ? around : value.parent;
  const isNamed = ts.isFunctionDeclaration(holder) || ts.isVariableDeclaration(holder);
  const mentions = isNamed && holder.name ? uses.of(holder.name) : [value];
  return (
    mentions.length === 0 ||
    mentions.some((it) => !isCalledAtOnce(it) || runsLater(it, scope, uses, followed))
  );
}

function isCalledAtOnce(callback: ts.Node): boolean {
  const { parent } = callback;
  if (!ts.isCallExpression(parent)) return false;
  const { expression } = parent;
  if (expression === callback) return true;
  return ts.isPropertyAccessExpression(expression) && ITERATORS.test(expression.name.text);
}
