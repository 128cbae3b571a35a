import { basename } from 'node:path';
import ts from 'typescript';
import { kebabCase } from '../../base/names';
import { registry } from '../../type/registry/lookup';
import { problemAt, type Problem } from '../project/problem';
import { lineageOf, decoratorWith, type Member, type SourceClass } from './classes';
import type { Expressions } from './expressions';

/** A declaration or call that registers a type, and the expression that names it. */
export interface Registration {
  readonly node: ts.Node;
  readonly at: ts.Node;
  readonly name: string;
}

/** Reports each type name at its second registration. */
export function checkTypeNames(registrations: readonly Registration[]): Problem[] {
  const firsts = new Map<string, ts.Node>();
  return registrations.flatMap(({ node, at, name }) => {
    if (!runsOnLoad(node)) return [];
    const first = firsts.get(name);
    if (!first && !registry.get(name)?.builtIn) {
      firsts.set(name, at);
      return [];
    }
    const where = first ? `already declared at ${fileAndLineOf(first)}` : 'built in';
    return problemAt(at, 'duplicate-type', `Type '${name}' is ${where}. Choose another name.`);
  });
}

/** Whether a statement always runs. Two in functions or branches may never both run. */
function runsOnLoad({ parent }: ts.Node): boolean {
  return ts.isExpressionStatement(parent)
    ? runsOnLoad(parent)
    : ts.isSourceFile(parent) || ts.isModuleBlock(parent);
}

function fileAndLineOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${basename(file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

/** Reports each property whose QOM name the class, or an ancestor, has already used. */
export function checkPropertyNames(owner: SourceClass, expressions: Expressions): Problem[] {
  const firsts = new Map<string, string>();
  const problems: Problem[] = [];
  for (const each of lineageOf(owner).reverse()) {
    for (const { name } of each.builtIn?.declarations ?? []) firsts.set(name, each.name);
    for (const member of each.members) {
      const name = propertyNameOf(member, expressions);
      if (name === undefined) continue;
      const first = firsts.get(name);
      if (first === undefined) firsts.set(name, `${each.name}.${member.name}`);
      if (first === undefined || each !== owner) continue;
      const isOverride = first.endsWith(`.${member.name}`) && !first.startsWith(`${owner.name}.`);
      const fix = isOverride
        ? 'To change its default, override the field without a decorator; otherwise rename it.'
        : 'Remove one, or give it another { name }.';
      const message = `${owner.name}.${member.name} declares the property '${name}', as ${first} does. ${fix}`;
      problems.push(problemAt(member.node.name!, 'duplicate-property', message));
    }
  }
  return problems;
}

function propertyNameOf(member: Member, expressions: Expressions): string | undefined {
  const use = decoratorWith(member, 'value', 'link', 'child', 'alias', 'clock');
  if (!use) return undefined;
  const option = use.role === 'clock' ? use.subject : expressions.option(use.options, 'name');
  return option === undefined ? kebabCase(member.name) : expressions.text(option);
}
