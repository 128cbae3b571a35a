import type * as ts from 'typescript';
import { loadCompiler } from '../source/compiler';
import type { Parsed } from './batch';
import { importDescriber } from './import-requests';

/** The variable through which compiled code reaches `import()` and `import.meta`. */
export const hostVariable = '__typeqom';

/**
 * Turns TypeScript's CommonJS output into the body of a generator that yields its imports. One
 * compiled form then serves `require`, which must not wait, and `import`, which may.
 */
export function moduleTransformers({ program, isEsm }: Parsed): ts.CustomTransformers {
  return {
    before: [replaceImportExpressions, ...(isEsm ? [hoistImports] : [])],
    after: [(context) => yieldImports(context, program.getTypeChecker())],
  };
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

/** Moves imports and re-exports to the top, since they run before an ES module's own code. */
function hoistImports({ factory }: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const ts = loadCompiler();
  const isImport = (node: ts.Statement): boolean =>
    ts.isImportDeclaration(node) ||
    (ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined);
  return (source) => {
    const imports = source.statements.filter(isImport);
    if (imports.every((node, index) => node === source.statements[index])) return source;
    const others = source.statements.filter((node) => !isImport(node));
    return factory.updateSourceFile(source, [...imports, ...others]);
  };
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
function yieldImports(
  context: ts.TransformationContext,
  checker: ts.TypeChecker,
): ts.Transformer<ts.SourceFile> {
  const ts = loadCompiler();
  const { factory } = context;
  return (output) => {
    const describe = importDescriber(ts.getOriginalNode(output, ts.isSourceFile), checker);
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
