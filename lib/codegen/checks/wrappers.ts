import ts from 'typescript';
import { visitAll, type Expressions } from './expressions';
import { DECORATOR_ROLES } from './library';

/**
 * Whether a user's decorator might apply one of TypeQOM's, or call `registerType`. It searches the
 * decorator's body and all that it mentions. One whose body cannot be seen might.
 */
export function mayWrapOurs({ expression }: ts.Decorator, expressions: Expressions): boolean {
  const decorator = expressions.resolve(expression);
  const callee = ts.isCallExpression(decorator) ? decorator.expression : decorator;
  if (!bodyOf(expressions.declarationOf(callee))) return true;

  const reached = new Set<ts.Node>([decorator]);
  let found = false;
  const visit = (node: ts.Node): void => {
    if (found || !ts.isIdentifier(node)) return;
    const name = expressions.libraryFunction(node);
    if (name !== undefined) {
      found = DECORATOR_ROLES.has(name) || name === 'registerType';
      return;
    }
    const declaration = expressions.declarationOf(node);
    reached.add(bodyOf(declaration) ?? expressions.resolve(node));
  };
  for (const node of reached) visitAll(node, visit);
  return found;
}

function bodyOf(declaration: ts.Declaration | undefined): ts.Node | undefined {
  return declaration && ts.isFunctionLike(declaration) && 'body' in declaration
    ? declaration.body
    : undefined;
}
