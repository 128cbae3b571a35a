import ts from 'typescript';

const registrars = new Set(['qomType', 'qomInterface', 'registerType']);

/**
 * Picks the modules that the generator must run: those that decorate a class, or that mention a
 * registering function or a function of the project's that leads to one. A script that only uses
 * types is left out, since running it could start a machine.
 */
export function findEntries(files: readonly ts.SourceFile[], program: ts.Program): ts.SourceFile[] {
  const checker = program.getTypeChecker();
  /** The declarations that the search of an earlier file has shown to register nothing. */
  const ruledOut = new Set<ts.Node>();
  /** The declarations seen while searching the present file, so that recursion ends. */
  let visited = new Set<ts.Node>();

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
      // Follow `owner.name` only for a namespace, since any other needs slow type checking.
      const owner = ts.isIdentifier(parent.expression) ? symbolOf(parent.expression) : undefined;
      if (!owner || !(owner.flags & ts.SymbolFlags.Module)) return false;
    } else if ((parent as ts.NamedDeclaration).name === name) return false;
    const symbol = symbolOf(name);
    if (symbol && registrars.has(symbol.name)) return true;
    return symbol?.declarations?.some(isFactory) ?? false;
  };

  const isFactory = (declaration: ts.Node): boolean => {
    if (ruledOut.has(declaration) || visited.has(declaration)) return false;
    if (ts.isSourceFile(declaration) || declaration.getSourceFile().isDeclarationFile) return false;
    visited.add(declaration);
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return value && ts.isIdentifier(value) ? registers(value) : registersWhenCalled(declaration);
  };

  // Only functions count: a class at the top level is registered by its own file, not by users.
  const registersWhenCalled = (node: ts.Node): boolean =>
    ts.isFunctionLike(node)
      ? registers(node)
      : !ts.isDecorator(node) && (ts.forEachChild(node, registersWhenCalled) ?? false);

  return files.filter((file) => {
    visited = new Set();
    if (registers(file)) return true;
    for (const declaration of visited) ruledOut.add(declaration);
    return false;
  });
}
