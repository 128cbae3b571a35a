import ts from 'typescript';
import { problemAt, type Problem } from '../project/problem';
import { lineageOf, decoratorWith, type Classes, type SourceClass } from './classes';
import type { Registration } from './duplicates';
import { UNKNOWN } from './expressions';
import { isInLibrary } from './library';

/**
 * Lists the type names that decorators and `registerType` calls register. Where a call stands in
 * for a class's decorator, it also notes that on the class, for the later checks.
 */
export function readRegistrations(
  nodes: readonly (ts.ClassLikeDeclaration | ts.CallExpression)[],
  classes: Classes,
): Registration[] {
  const { expressions } = classes;
  const registrations: Registration[] = [];
  const freed = new Set<string | undefined>();
  const add = (node: ts.Node, at: ts.Expression | undefined | typeof UNKNOWN): void => {
    const name = expressions.text(at);
    if (name !== undefined) registrations.push({ node, at: at as ts.Expression, name });
  };
  for (const node of nodes) {
    if (ts.isClassLike(node)) {
      add(node, decoratorWith(classes.read(node)!, 'type', 'interface')?.subject);
      continue;
    }
    const [argument] = node.arguments;
    if (!argument) continue;
    const called = expressions.libraryFunction(node.expression);
    if (called === 'unregisterType') freed.add(expressions.text(argument));
    if (called === 'registerType') {
      add(node, expressions.option(argument, 'name'));
      const named = expressions.option(argument, 'class');
      if (!named || named === UNKNOWN || !expressions.option(argument, 'hooks')) continue;
      // The call's `hooks` option may excuse any member from calling `super`.
      for (const member of classes.namedBy(named)?.members ?? []) member.hasUnknownDecorator = true;
    }
    // A decorator applied by hand, as in qomType('led')(Led).
    const use =
      ts.isCallExpression(node.expression) && classes.readDecorator(node.expression, node);
    if (use && use.role === 'type') classes.namedBy(argument)?.decorators.push(use);
  }
  return registrations.filter(({ name }) => !freed.has(name));
}

/** Reports decorated members that no `@qomType` will collect. */
export function checkRegistered(
  owner: SourceClass,
  extended: ReadonlySet<ts.Node | undefined>,
): Problem[] {
  if (owner.hasUnknownDecorator || owner.decorators.length > 0) return [];
  // A mixin's members go to the types that extend it. One that a function makes may have any.
  if (extended.has(owner.node) || ts.findAncestor(owner.node, ts.isFunctionLike)) return [];
  const isGroup = ({ name, node }: SourceClass): boolean =>
    name === 'RegisterGroup' && isInLibrary(node);
  // `@registerGroup` collects a group's members.
  if (lineageOf(owner).some(isGroup)) return [];
  const member = owner.members.find(({ decorators }) => decorators.length > 0);
  if (!member) return [];
  const { node, decorator } = member.decorators[0]!;
  const message =
    `${owner.name} has @${decorator} on ${member.name}, but is no QOM type. Give the class ` +
    "@qomType('its-name'), with { abstract: true } if it is only a base.";
  return [problemAt(owner.node.name ?? node, 'unregistered-class', message)];
}

/** Reports `new` on a QOM class, which only `create` may construct. */
export function checkConstruction(node: ts.NewExpression, classes: Classes): Problem[] {
  const constructed = classes.namedBy(node.expression);
  if (!lineageOf(constructed).some(({ builtIn }) => builtIn)) return [];
  const { name } = constructed!;
  const message = `new ${name}() would skip its children, properties and hooks. Use create(${name}).`;
  return [problemAt(node, 'direct-construction', message)];
}

/** Whether a call has the shape of `registerType(info);`. Asking the checker of all is slow. */
export function mayRegister(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length !== 1) return false;
  return ts.isExpressionStatement(node.parent) || ts.isArrowFunction(node.parent);
}
