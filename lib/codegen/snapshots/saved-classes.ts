import ts from 'typescript';
import { Classes, lineageOf } from '../checks/classes';
import { hasModifier, visitAll, type Expressions } from '../checks/expressions';
import { isInLibrary } from '../checks/library';

const SNAPSHOT_DECORATORS = ['transient', 'beforeSave', 'afterLoad'];
/** A generic type can unfold without end, so the search of a field's type stops at this depth. */
const MAX_TYPE_DEPTH = 6;

/** Whether a member is left out of snapshots, or is one of their hooks. */
export function isSnapshotDecorated(member: ts.HasDecorators, expressions: Expressions): boolean {
  return (ts.getDecorators(member) ?? []).some(({ expression }) => {
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    return SNAPSHOT_DECORATORS.includes(expressions.libraryFunction(callee) ?? '');
  });
}

/** The project's classes that a snapshot walks: QOM types, and whatever their fields hold. */
export function savedClasses(
  files: readonly ts.SourceFile[],
  expressions: Expressions,
): ts.ClassLikeDeclaration[] {
  const { checker } = expressions;
  const classes = new Classes(expressions);
  const own = new Set<ts.ClassLikeDeclaration>();
  for (const file of files) {
    if (file.isDeclarationFile || isInLibrary(file)) continue;
    visitAll(file, (node) => ts.isClassLike(node) && own.add(node));
  }

  const saved = new Set<ts.ClassLikeDeclaration>();
  const add = (node: ts.Node | undefined): void => {
    for (const each of lineageOf(classes.read(node))) if (own.has(each.node)) saved.add(each.node);
  };
  const seen = new Set<ts.Type>();
  function addHeldBy(type: ts.Type, depth: number = 0): void {
    if (depth > MAX_TYPE_DEPTH || seen.has(type)) return;
    seen.add(type);
    const parts = type.isUnionOrIntersection() ? [...type.types] : [];
    if (type.flags & ts.TypeFlags.Object) {
      const { objectFlags } = type as ts.ObjectType;
      if (objectFlags & ts.ObjectFlags.Reference) {
        parts.push(...checker.getTypeArguments(type as ts.TypeReference));
      }
      parts.push(...checker.getIndexInfosOfType(type).map((info) => info.type));
      const declaration = type.getSymbol()?.declarations?.[0];
      if (declaration && ts.isClassLike(declaration)) add(declaration);
      else if (declaration && !declaration.getSourceFile().isDeclarationFile) {
        parts.push(...type.getProperties().map((member) => checker.getTypeOfSymbol(member)));
      }
    }
    for (const part of parts) addHeldBy(part, depth + 1);
  }

  for (const node of own) {
    const isQom = lineageOf(classes.read(node)).some(
      (each) => each.builtIn || (each.name === 'RegisterGroup' && isInLibrary(each.node)),
    );
    if (isQom || classes.read(node)!.decorators.length > 0) add(node);
  }
  for (const node of saved) {
    for (const field of fieldsOf(node)) {
      if (isSnapshotDecorated(field, expressions)) continue;
      addHeldBy(checker.getTypeAtLocation(field));
      // A field's declared type may be only a base class or an interface of what it holds.
      if (field.initializer) addHeldBy(checker.getTypeAtLocation(field.initializer));
    }
  }
  return [...saved];
}

function fieldsOf({
  members,
}: ts.ClassLikeDeclaration): (ts.PropertyDeclaration | ts.ParameterDeclaration)[] {
  const parameters = members.filter(ts.isConstructorDeclaration).flatMap((it) => it.parameters);
  return [
    ...members.filter(ts.isPropertyDeclaration),
    ...parameters.filter((it) => ts.isParameterPropertyDeclaration(it, it.parent)),
  ].filter((field) => !hasModifier(field, ts.ModifierFlags.Static));
}
