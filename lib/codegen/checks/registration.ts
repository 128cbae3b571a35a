import ts from 'typescript';
import { problemAt } from '../project/problem';
import type { Problem } from '../project/problem';
import { lineageOf, useOf } from './classes';
import type { Classes, SourceClass } from './classes';
import type { Registration } from './duplicates';
import { UNKNOWN } from './expressions';
import { isInLibrary } from './library';

/** Finds what registers types, noting on each class what a plain call does for it. */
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
      add(node, useOf(classes.read(node)!, 'type', 'interface')?.subject);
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
      // Its list of hooks may waive any call of super.
      for (const member of classes.namedBy(named)?.members ?? []) member.opaque = true;
    }
    // A decorator applied by hand, as in qomType('led')(Led).
    const use = ts.isCallExpression(node.expression) && classes.readUse(node.expression, node);
    if (use && use.role === 'type') classes.namedBy(argument)?.uses.push(use);
  }
  return registrations.filter(({ name }) => !freed.has(name));
}

/** Reports decorated members that no `@qomType` will collect. */
export function checkRegistered(owner: SourceClass): Problem[] {
  if (owner.opaque || owner.uses.length > 0) return [];
  const isGroup = ({ name, node }: SourceClass): boolean =>
    name === 'RegisterGroup' && isInLibrary(node);
  // `@registerGroup` collects a group's members.
  if (lineageOf(owner).some(isGroup)) return [];
  const member = owner.members.find(({ uses }) => uses.length > 0);
  if (!member) return [];
  const { node, decorator } = member.uses[0]!;
  const message =
    `${owner.name} has @${decorator} on ${member.name}, but is no QOM type. Give the class ` +
    "@qomType('its-name'), with { abstract: true } if it is only a base.";
  return [problemAt(owner.node.name ?? node, 'unregistered-class', message)];
}

export function checkConstruction(node: ts.NewExpression, classes: Classes): Problem[] {
  const constructed = classes.namedBy(node.expression);
  if (!lineageOf(constructed).some(({ builtIn }) => builtIn)) return [];
  const { name } = constructed!;
  const message = `new ${name}() would skip its children, properties and hooks. Use create(${name}).`;
  return [problemAt(node, 'direct-construction', message)];
}
