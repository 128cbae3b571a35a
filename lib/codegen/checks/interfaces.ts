import ts from 'typescript';
import { problemAt, type Problem } from '../project/problem';
import { lineageOf, decoratorWith, type Classes, type Member, type SourceClass } from './classes';
import { hasModifier, UNKNOWN } from './expressions';

/** Reports each method that an interface requires and a concrete type lacks. */
export function checkInterfaces(owner: SourceClass, classes: Classes): Problem[] {
  const { expressions } = classes;
  const use = decoratorWith(owner, 'type');
  if (!use) return [];
  const abstract = expressions.option(use.options, 'abstract');
  if (abstract === UNKNOWN) return [];
  if (abstract && expressions.resolve(abstract).kind !== ts.SyntaxKind.FalseKeyword) return [];

  const lineage = lineageOf(owner);
  const given = (key: string): (ts.Expression | typeof UNKNOWN)[] =>
    lineage.flatMap((each) => expressions.option(decoratorWith(each, 'type')?.options, key) ?? []);
  // `classInit` or `classBaseInit` may add the method at run time.
  if (given('classInit').length + given('classBaseInit').length > 0) return [];
  const interfaces = given('interfaces')
    .flatMap((list) => expressions.items(list))
    .flatMap((item) => lineageOf(classes.namedBy(item)));
  if (interfaces.length === 0) return [];

  const members = interfaces.flatMap((each) => each.members);
  const settled = new Set(members.filter(({ node }) => isConcrete(node)).map(({ name }) => name));
  const instance = classes.instanceType(owner);
  const problems: Problem[] = [];
  for (const each of interfaces) {
    const required = expressions.items(
      expressions.option(decoratorWith(each, 'interface')?.options, 'required'),
    );
    const methods = [
      ...each.members.filter(isCompulsory).map(({ name }) => name),
      ...required.flatMap((item) => expressions.text(item) ?? []),
    ];
    for (const method of methods) {
      if (settled.has(method)) continue;
      settled.add(method);
      if (instance.getProperty(method)?.declarations?.some(isConcrete)) continue;
      const message =
        `${owner.name} lacks ${method}(), which the interface ${each.name} requires. Add that ` +
        'method, or mark the type { abstract: true }.';
      problems.push(problemAt(owner.node.name ?? use.node, 'missing-method', message));
    }
  }
  return problems;
}

function isCompulsory({ node }: Member): boolean {
  return !isConcrete(node) && ts.isMethodDeclaration(node) && !node.questionToken;
}

function isConcrete(node: ts.Declaration): boolean {
  return !hasModifier(node, ts.ModifierFlags.Abstract);
}
