import type * as ts from 'typescript';
import { loadCompiler } from '../source/compiler';
import { positionAt, type Position } from '../source/location';

/** The variable through which compiled code reaches `import()` and `import.meta`. */
export const hostVariable = '__typeqom';

/** What a module's body yields for each static import; it is resumed with the exports. */
export interface ImportRequest {
  readonly specifier: string;
  readonly position?: Position;
  /** Imported names that the module calls, constructs, extends or decorates with. */
  readonly values: readonly string[];
}

/**
 * Turns TypeScript's CommonJS output into the body of a generator that yields its imports. One
 * compiled form then serves `require`, which must not wait, and `import`, which may.
 */
export function moduleTransformers(): ts.CustomTransformers {
  return { before: [replaceImportExpressions], after: [yieldImports] };
}

export function hasTopLevelAwait(node: ts.Node): boolean {
  const ts = loadCompiler();
  if (ts.isFunctionLike(node)) {
    // A method's decorators and computed name run outside it.
    const outside = [...((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []), node.name];
    return outside.some((part) => part !== undefined && hasTopLevelAwait(part));
  }
  return (
    ts.isAwaitExpression(node) ||
    (ts.isForOfStatement(node) && node.awaitModifier !== undefined) ||
    (ts.isVariableDeclarationList(node) &&
      (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing) ||
    ts.forEachChild(node, hasTopLevelAwait) === true
  );
}

/** Rewrites `import()` and `import.meta` to members of `hostVariable`. */
function replaceImportExpressions(
  context: ts.TransformationContext,
): ts.Transformer<ts.SourceFile> {
  const ts = loadCompiler();
  const { factory } = context;
  const host = (member: string): ts.Expression =>
    factory.createPropertyAccessExpression(factory.createIdentifier(hostVariable), member);
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) {
      return host('meta');
    }
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      return factory.updateCallExpression(node, host('import'), undefined, node.arguments);
    }
    return node;
  };
  return (source) =>
    /\bimport\s*[(./]/.test(source.text) ? ts.visitEachChild(source, visit, context) : source;
}

/** Replaces each `require` call that TypeScript made from an import with `yield request`. */
function yieldImports(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const ts = loadCompiler();
  const { factory } = context;
  return (output) => {
    const describe = importDescriber(ts.getOriginalNode(output, ts.isSourceFile));
    const visit = (node: ts.Node): ts.Node => {
      // Static imports occur only at the top level, so functions and classes are skipped.
      if (ts.isFunctionLike(node) || ts.isClassLike(node)) return node;
      const specifier = emittedRequire(node);
      if (specifier === undefined) return ts.visitEachChild(node, visit, context);
      // This inserts the request as an object literal: TypeScript prints an identifier verbatim.
      const request = factory.createIdentifier(JSON.stringify(describe(specifier)));
      return factory.createYieldExpression(undefined, request);
    };
    return ts.visitEachChild(output, visit, context);
  };
}

/** The specifier, if `node` is a `require` call that TypeScript wrote and the user did not. */
function emittedRequire(node: ts.Node): string | undefined {
  const ts = loadCompiler();
  if (!ts.isCallExpression(node) || !ts.isIdentifier(node.expression)) return undefined;
  const [argument] = node.arguments;
  const isEmitted = node.expression.text === 'require' && node.expression.pos < 0;
  return isEmitted && argument && ts.isStringLiteral(argument) ? argument.text : undefined;
}

/** Gives a function that finds the `ImportRequest` for a specifier that `source` imports. */
function importDescriber(source: ts.SourceFile): (specifier: string) => ImportRequest {
  const ts = loadCompiler();
  const invoked = invokedNames(source);
  const requests = new Map<string, ImportRequest & { values: string[] }>();
  for (const node of source.statements) {
    if (!ts.isImportDeclaration(node) && !ts.isExportDeclaration(node)) continue;
    if (!node.moduleSpecifier || !ts.isStringLiteral(node.moduleSpecifier)) continue;
    const specifier = node.moduleSpecifier.text;
    const position = positionAt(source, node.moduleSpecifier.getStart(source));
    const request = requests.get(specifier) ?? { specifier, position, values: [] };
    requests.set(specifier, request);
    const bindings = ts.isImportDeclaration(node) && node.importClause?.namedBindings;
    if (!bindings || !ts.isNamedImports(bindings)) continue;
    for (const { name, propertyName = name } of bindings.elements) {
      if (invoked.has(name.text)) request.values.push(propertyName.text);
    }
  }
  return (specifier) => requests.get(specifier) ?? { specifier, values: [] };
}

/**
 * The names that `source` calls, constructs, extends or decorates with. These must exist at run
 * time, whereas any other imported name might be only a type.
 */
function invokedNames(source: ts.SourceFile): Set<string> {
  const ts = loadCompiler();
  const names = new Set<string>();
  const note = ({ expression }: { expression: ts.Expression }): void => {
    if (ts.isIdentifier(expression)) names.add(expression.text);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isDecorator(node)) note(node);
    if (ts.isClassLike(node)) {
      const base = node.heritageClauses?.find((it) => it.token === ts.SyntaxKind.ExtendsKeyword);
      base?.types.forEach(note);
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return names;
}
