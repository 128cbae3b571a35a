import type * as ts from 'typescript';
import { loadCompiler } from '../../loader/source/compiler';

const registrars = new Set(['qomType', 'qomInterface', 'registerType']);

/**
 * The files that can register a type: those that decorate a class, or use a registering function,
 * be it ours or a factory of the project's. A script that only uses types is left out.
 */
export function findRegistering(
  files: readonly ts.SourceFile[],
  program: ts.Program,
): ts.SourceFile[] {
  const ts = loadCompiler();
  const checker = program.getTypeChecker();
  const innocent = new Set<ts.Node>();
  /** The declarations that the search of the present file has entered. */
  let entered = new Set<ts.Node>();

  const registers = (node: ts.Node): boolean => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return false;
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return false;
    if (ts.isDecorator(node) && ts.isClassLike(node.parent)) return true;
    if (ts.isIdentifier(node)) return namesRegistrar(node);
    return ts.forEachChild(node, registers) ?? false;
  };

  const symbolOf = (name: ts.Node): ts.Symbol | undefined => {
    const symbol = checker.getSymbolAtLocation(name);
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return isAlias ? checker.getAliasedSymbol(symbol) : symbol;
  };

  const namesRegistrar = (name: ts.Identifier): boolean => {
    if (registrars.has(name.text)) return true;
    const { parent } = name;
    if (ts.isPropertyAccessExpression(parent) && parent.name === name) {
      // Members of anything but a namespace would need type checking; their owner is searched.
      const owner = ts.isIdentifier(parent.expression) ? symbolOf(parent.expression) : undefined;
      if (!owner || !(owner.flags & ts.SymbolFlags.Module)) return false;
    } else if ((parent as ts.NamedDeclaration).name === name) return false;
    const symbol = symbolOf(name);
    if (symbol && registrars.has(symbol.name)) return true;
    return symbol?.declarations?.some(isFactory) ?? false;
  };

  const isFactory = (declaration: ts.Node): boolean => {
    if (innocent.has(declaration) || entered.has(declaration)) return false;
    if (ts.isSourceFile(declaration) || declaration.getSourceFile().isDeclarationFile) return false;
    entered.add(declaration);
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return value && ts.isIdentifier(value) ? registers(value) : registersWhenCalled(declaration);
  };

  // What a declaration registers at once, as a decorated class does, its own file registers.
  const registersWhenCalled = (node: ts.Node): boolean =>
    ts.isFunctionLike(node)
      ? registers(node)
      : !ts.isDecorator(node) && (ts.forEachChild(node, registersWhenCalled) ?? false);

  return files.filter((file) => {
    entered = new Set();
    if (registers(file)) return true;
    for (const declaration of entered) innocent.add(declaration);
    return false;
  });
}
