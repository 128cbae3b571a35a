import ts from 'typescript';
import { type Problem, byPosition } from '../project/problem';
import type { Project } from '../project/open-project';
import { Classes } from './classes';
import { checkPropertyNames, checkTypeNames } from './duplicates';
import { Expressions, visitAll } from './expressions';
import { checkHooks } from './hooks';
import { checkInterfaces } from './interfaces';
import { MemberTypes } from './member-types';
import { checkConstruction, checkRegistered, readRegistrations } from './registration';

/**
 * Finds the mistakes that the source shows without being run. Where only running could tell, it
 * stays silent, and the runtime's own checks remain.
 */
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

  // First, since the other checks look classes up by the names that this reads.
  const registrations = readRegistrations(definitions, classes);
  const memberTypes = new MemberTypes(classes);
  const problems = [
    ...checkTypeNames(registrations),
    ...constructions.flatMap((node) => checkConstruction(node, classes)),
    ...definitions
      .flatMap((node) => classes.read(node) ?? [])
      .flatMap((owner) => [
        ...checkRegistered(owner),
        ...checkHooks(owner, expressions),
        ...memberTypes.check(owner),
        ...checkInterfaces(owner, classes),
        ...checkPropertyNames(owner, expressions),
      ]),
  ];
  return problems.sort(byPosition);
}

/** Registering returns nothing, so the checker need not be asked about a call whose value is used. */
function mayRegister(node: ts.Node): node is ts.CallExpression {
  if (!ts.isCallExpression(node) || node.arguments.length !== 1) return false;
  return ts.isExpressionStatement(node.parent) || ts.isArrowFunction(node.parent);
}
