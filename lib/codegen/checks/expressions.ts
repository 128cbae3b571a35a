import ts from 'typescript';
import { isInLibrary } from './library';

/** Stands for a value that only running the code would tell. A check that meets it stays silent. */
export const UNKNOWN = Symbol('unknown');

export function visitAll(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  ts.forEachChild(node, (child) => visitAll(child, visit));
}

export function hasModifier(node: ts.Declaration, flag: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

export function writtenName({ name }: ts.NamedDeclaration): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

/** An expression without the parentheses and assertions around it. */
export function bare(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? bare(node.expression) : node;
}

/** Tells what expressions stand for, through imports, re-exports and constants. */
export class Expressions {
  constructor(readonly checker: ts.TypeChecker) {}

  /** The initializer of the constant that an expression names, or else the expression. */
  resolve(expression: ts.Expression): ts.Expression {
    const seen = new Set<ts.Expression>();
    let node = bare(expression);
    while ((ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) && !seen.has(node)) {
      seen.add(node);
      let symbol = this.checker.getSymbolAtLocation(node);
      if (symbol && symbol.flags & ts.SymbolFlags.Alias)
        symbol = this.checker.getAliasedSymbol(symbol);
      const declaration = symbol?.valueDeclaration;
      if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) break;
      if (!(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const)) break;
      node = bare(declaration.initializer);
    }
    return node;
  }

  /** The exported name of the library's function that an expression stands for. */
  libraryFunction(expression: ts.Expression): string | undefined {
    const declaration = this.declarationOf(expression);
    const isOurs = declaration && ts.isFunctionDeclaration(declaration) && isInLibrary(declaration);
    return isOurs ? writtenName(declaration) : undefined;
  }

  /** The function or class that an expression stands for. */
  declarationOf(expression: ts.Expression): ts.Declaration | undefined {
    return this.checker.getTypeAtLocation(expression).getSymbol()?.valueDeclaration;
  }

  /** The string that an expression stands for, if it is a literal or a constant that holds one. */
  text(expression: ts.Expression | undefined | typeof UNKNOWN): string | undefined {
    if (expression === undefined || expression === UNKNOWN) return undefined;
    const node = this.resolve(expression);
    return ts.isStringLiteralLike(node) ? node.text : undefined;
  }

  /**
   * The value of `key` in an options object: undefined if absent, UNKNOWN if that cannot be told.
   */
  option(
    options: ts.Expression | undefined,
    key: string,
  ): ts.Expression | undefined | typeof UNKNOWN {
    if (!options) return undefined;
    const literal = this.resolve(options);
    if (!ts.isObjectLiteralExpression(literal)) return UNKNOWN;
    for (const entry of literal.properties.toReversed()) {
      if (ts.isSpreadAssignment(entry) || writtenName(entry) === undefined) return UNKNOWN;
      if (writtenName(entry) !== key) continue;
      if (ts.isPropertyAssignment(entry)) return entry.initializer;
      return ts.isShorthandPropertyAssignment(entry) ? entry.name : UNKNOWN;
    }
    return undefined;
  }

  /** The items of an array literal, or none where they cannot be told. */
  items(expression: ts.Expression | undefined | typeof UNKNOWN): readonly ts.Expression[] {
    if (expression === undefined || expression === UNKNOWN) return [];
    const node = this.resolve(expression);
    return ts.isArrayLiteralExpression(node) ? node.elements : [];
  }
}
