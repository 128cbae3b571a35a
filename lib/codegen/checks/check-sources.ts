// Finds mistakes by reading the source. `classes.ts` reads each class and its decorators, with
// `expressions.ts` and `library.ts`; each `check...` function then applies one rule to them. Where
// only running could tell, a check stays silent and leaves the mistake to the runtime.
import ts from 'typescript';
import type { Project } from '../project/open-project';
import { byPosition, type Problem } from '../project/problem';
import { Classes } from './classes';
import { checkPropertyNames, checkTypeNames } from './duplicates';
import { Expressions, visitAll } from './expressions';
import { checkHooks } from './hooks';
import { checkInterfaces } from './interfaces';
import { MemberTypes } from './member-types';
import { checkConstruction, checkRegistered, mayRegister, readRegistrations } from './registration';

export function checkSources(project: Pick<Project, 'program' | 'sourceFiles'>): Problem[] {
  const expressions = new Expressions(project.program.getTypeChecker());
  const classes = new Classes(expressions);
  const definitions: (ts.ClassLikeDeclaration | ts.CallExpression)[] = [];
  const constructions: ts.NewExpression[] = [];
  for (const file of project.sourceFiles) {
    if (file.isDeclarationFile) continue;
    visitAll(file, (node) => {
      if (ts.isNewExpression(node)) constructions.push(node);
      else if (ts.isClassLike(node) || mayRegister(node)) definitions.push(node);
    });
  }

  // This comes first, because the other checks look classes up by the type names that it reads.
  const registrations = readRegistrations(definitions, classes);
  const memberTypes = new MemberTypes(classes);
  const owners = definitions.flatMap((node) => classes.read(node) ?? []);
  const extended = new Set(owners.map(({ parent }) => parent?.node));
  const problems = [
    ...checkTypeNames(registrations),
    ...constructions.flatMap((node) => checkConstruction(node, classes)),
    ...owners.flatMap((owner) => [
      ...checkRegistered(owner, extended),
      ...checkHooks(owner, expressions),
      ...memberTypes.check(owner),
      ...checkInterfaces(owner, classes),
      ...checkPropertyNames(owner, expressions),
    ]),
  ];
  return problems.sort(byPosition);
}
