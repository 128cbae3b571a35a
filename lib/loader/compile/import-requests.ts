import type * as ts from 'typescript';
import { loadCompiler } from '../source/compiler';
import { positionAt, type Position } from '../source/location';

/** What a module's body yields for each static import; it is resumed with the exports. */
export interface ImportRequest {
  readonly specifier: string;
  readonly position?: Position;
  /** The imported names that the module uses as values. Any other might be only a type. */
  readonly values: ImportedValue[];
  /** The names that the module passes on, each with the name that it has in `specifier`. */
  readonly reexports: [exported: string, imported: string][];
  /** Whether the module has `export *` from `specifier`. */
  reexportsAll?: boolean;
}

export interface ImportedValue {
  readonly name: string;
  /** Whether the module calls it, constructs it, extends it or decorates with it. */
  readonly isInvoked: boolean;
  /** Whether the module reads its property `default`. */
  readonly isUnwrapped: boolean;
}

/** The local name of an import: the request that brings it, and its name there. */
type Bindings = Map<string, { request: ImportRequest; name: string }>;

/** Gives a function that finds the `ImportRequest` for a specifier that `source` imports. */
export function importDescriber(
  source: ts.SourceFile,
  checker: ts.TypeChecker,
): (specifier: string) => ImportRequest {
  const ts = loadCompiler();
  const requests = new Map<string, ImportRequest>();
  const requestFor = (specifier: string, position?: Position): ImportRequest => {
    const request = requests.get(specifier) ?? { specifier, position, values: [], reexports: [] };
    requests.set(specifier, request);
    return request;
  };
  const requestAt = (node: ts.Expression): ImportRequest =>
    requestFor((node as ts.StringLiteral).text, positionAt(source, node.getStart(source)));

  const bindings: Bindings = new Map();
  for (const { importClause, moduleSpecifier } of source.statements.filter(
    ts.isImportDeclaration,
  )) {
    const request = requestAt(moduleSpecifier);
    if (importClause?.name) bindings.set(importClause.name.text, { request, name: 'default' });
    if (!importClause?.namedBindings || !ts.isNamedImports(importClause.namedBindings)) continue;
    for (const { name, propertyName = name } of importClause.namedBindings.elements) {
      bindings.set(name.text, { request, name: propertyName.text });
    }
  }
  for (const node of source.statements.filter(ts.isExportDeclaration)) {
    if (node.isTypeOnly) continue;
    const request = node.moduleSpecifier && requestAt(node.moduleSpecifier);
    if (request && !node.exportClause) request.reexportsAll = true;
    if (!node.exportClause || !ts.isNamedExports(node.exportClause)) continue;
    for (const { name, propertyName = name, isTypeOnly } of node.exportClause.elements) {
      const origin = request
        ? { request, name: propertyName.text }
        : bindings.get(propertyName.text);
      if (!isTypeOnly) origin?.request.reexports.push([name.text, origin.name]);
    }
  }
  for (const [local, uses] of findValueUses(source, bindings, checker)) {
    const { request, name } = bindings.get(local)!;
    const isUnwrapped = uses.some(
      ({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === 'default',
    );
    request.values.push({ name, isInvoked: uses.some(isInvoked), isUnwrapped });
  }
  return requestFor;
}

/** Finds where each imported name is used in code that remains once the types are erased. */
function findValueUses(
  source: ts.SourceFile,
  bindings: Bindings,
  checker: ts.TypeChecker,
): Map<string, ts.Identifier[]> {
  const ts = loadCompiler();
  const uses = new Map<string, ts.Identifier[]>();
  const visit = (node: ts.Node): void => {
    if (mayNameTypes(node)) return;
    ts.forEachChild(node, visit);
    if (!ts.isIdentifier(node) || !bindings.has(node.text) || !isReference(node)) return;
    // A parameter or a local variable may hide the import.
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
    const declarations = checker.resolveName(node.text, node, meaning, false)?.declarations;
    if (!declarations?.every((it) => ts.isImportSpecifier(it) || ts.isImportClause(it))) return;
    if (!uses.has(node.text)) uses.set(node.text, []);
    uses.get(node.text)!.push(node);
  };
  visit(source);
  return uses;
}

function mayNameTypes(node: ts.Node): boolean {
  const ts = loadCompiler();
  // This kind of node is a type node, but it is also a base class, or `f<T>` as an expression.
  if (ts.isExpressionWithTypeArguments(node)) return false;
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression);
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return (
    ts.isTypeNode(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isImportDeclaration(node) ||
    ts.isImportEqualsDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    (modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) ?? false)
  );
}

/** Whether `node` refers to a variable, and is not the name of a property, declaration or label. */
function isReference(node: ts.Identifier): boolean {
  const { name, propertyName, label } = node.parent as unknown as Record<string, unknown>;
  return (
    loadCompiler().isShorthandPropertyAssignment(node.parent) ||
    ![name, propertyName, label].includes(node)
  );
}

function isInvoked(node: ts.Identifier): boolean {
  const ts = loadCompiler();
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent)) return ts.isHeritageClause(parent.parent);
  const invokes = ts.isCallOrNewExpression(parent) || ts.isDecorator(parent);
  return invokes && parent.expression === node;
}
