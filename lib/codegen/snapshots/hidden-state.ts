// Warns of state that a snapshot cannot see, because JavaScript hides it from all other code:
// `#private` fields, and the variables of closures.

import ts from 'typescript';
import { writtenName } from '../checks/expressions';
import type { Project } from '../project/open-project';
import { byPosition, problemAt, type Problem } from '../project/problem';
import { capturedVariables } from './captured-variables';
import { isSnapshotDecorated, savedClasses } from './saved-classes';
import { isAssigned, Uses } from './uses';

const SILENCER = 'typeqom-ignore hidden-state';

export function checkHiddenState(project: Pick<Project, 'program' | 'sourceFiles'>): Problem[] {
  const uses = new Uses(project.program.getTypeChecker());
  const classes = savedClasses(project.sourceFiles, uses);
  const warn = (name: ts.Node, what: string, fix: string): Problem[] => {
    if (isSilenced(name) || uses.of(name).some((use) => isInSnapshotHook(use, uses))) return [];
    const message =
      `A snapshot cannot see ${what}, so a load will not restore it. ${fix} If it is not the ` +
      `machine's state, write // ${SILENCER} above it.`;
    return [problemAt(name, 'hidden-state', message)];
  };
  const fields = classes.flatMap((owner) =>
    owner.members
      .filter((member) => isHiddenField(member, uses))
      .flatMap(({ name }) => {
        const label = `${writtenName(owner) ?? '(anonymous class)'}.${name!.getText()}`;
        return warn(name!, label, "Make it a field with TypeScript's private.");
      }),
  );
  const variables = capturedVariables(classes, uses).flatMap((name) =>
    warn(name, `the variable ${name.text}, which a closure changes`, 'Keep it in a field.'),
  );
  return [...fields, ...variables].sort(byPosition);
}

/** Whether a member is a `#private` field that can change: it is assigned, or holds an object. */
function isHiddenField(member: ts.ClassElement, uses: Uses): boolean {
  if (!ts.isPropertyDeclaration(member) || !ts.isPrivateIdentifier(member.name)) return false;
  if (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) return false;
  const isLate = (use: ts.Node): boolean =>
    !ts.isConstructorDeclaration(ts.findAncestor(use, ts.isFunctionLike) ?? use);
  if (uses.of(member.name).some((use) => isAssigned(use.parent) && isLate(use))) return true;
  const type = uses.checker.getTypeAtLocation(member);
  return (type.isUnion() ? type.types : [type]).some(
    (part) => part.flags & ts.TypeFlags.Object && part.getCallSignatures().length === 0,
  );
}

/** A hook that names the state is taken to save or rebuild it. */
function isInSnapshotHook(use: ts.Node, uses: Uses): boolean {
  const method = ts.findAncestor(use, ts.isMethodDeclaration);
  return method !== undefined && isSnapshotDecorated(method, uses);
}

/** Whether the comment is on the name's line, or alone on the line above. */
function isSilenced(name: ts.Node): boolean {
  const file = name.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(name.getStart());
  const starts = file.getLineStarts();
  const textOf = (at: number): string => file.text.slice(starts[at], starts[at + 1]);
  const above = line > 0 ? textOf(line - 1).trimStart() : '';
  return above.startsWith(`// ${SILENCER}`) || textOf(line).includes(`// ${SILENCER}`);
}
