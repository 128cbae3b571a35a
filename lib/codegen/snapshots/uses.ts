import ts from 'typescript';
import { Expressions, visitAll } from '../checks/expressions';

/** Finds where a file uses a name that it declares. */
export class Uses extends Expressions {
  private readonly namesByFile = new Map<ts.SourceFile, Map<string, ts.Node[]>>();

  /** The uses of a declaration's name, other than the declaration. */
  of(name: ts.Node): ts.Node[] {
    const symbol = this.symbolAt(name);
    const namesakes = this.namesIn(name.getSourceFile()).get(name.getText()) ?? [];
    return namesakes.filter((other) => other !== name && this.symbolAt(other) === symbol);
  }

  symbolAt(name: ts.Node): ts.Symbol | undefined {
    const { checker } = this;
    const { parent } = name;
    if (ts.isShorthandPropertyAssignment(parent)) {
      return checker.getShorthandAssignmentValueSymbol(parent);
    }
    const symbol = checker.getSymbolAtLocation(name);
    return symbol && checker.getRootSymbols(symbol)[0];
  }

  private namesIn(file: ts.SourceFile): Map<string, ts.Node[]> {
    const known = this.namesByFile.get(file);
    if (known) return known;
    const names = new Map<string, ts.Node[]>();
    visitAll(file, (node) => {
      if (!ts.isMemberName(node)) return;
      if (!names.get(node.text)?.push(node)) names.set(node.text, [node]);
    });
    this.namesByFile.set(file, names);
    return names;
  }
}

/** Whether an expression is the target of an assignment, `++`, `--` or `delete`. */
export function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    const assigns = kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
    return assigns && parent.left === node;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken].includes(parent.operator);
  }
  const isPartOfTarget =
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === node);
  return isPartOfTarget ? isAssigned(parent) : ts.isDeleteExpression(parent);
}
