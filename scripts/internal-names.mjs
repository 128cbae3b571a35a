// Finds the property names that only the library can see, which dist/esm may therefore shorten.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';

function visit(node, look) {
  if (look(node) !== false) ts.forEachChild(node, (child) => void visit(child, look));
}

/** Every name in the declarations that an entry point's exports lead to, private members too. */
function publicNames(entryPoints) {
  const program = ts.createProgram(entryPoints, { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const pending = new Set();
  const follow = (symbol) => {
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    const target = isAlias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) pending.add(declaration);
  };
  for (const file of entryPoints) {
    const entryPoint = checker.getSymbolAtLocation(program.getSourceFile(file));
    checker.getExportsOfModule(entryPoint).forEach(follow);
  }
  const names = new Set();
  for (const declaration of pending) {
    visit(declaration, (node) => {
      // Under a symbol that is not exported, such as an object's hidden record.
      if (node.name && ts.isComputedPropertyName(node.name) && isInternal(node)) return false;
      if (!ts.isIdentifier(node)) return;
      names.add(node.text);
      follow(checker.getSymbolAtLocation(node));
    });
  }
  return names;
}

function isInternal(node) {
  return ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');
}

/** The members of everything that JavaScript and the DOM define. */
function builtInNames() {
  const folder = dirname(ts.getDefaultLibFilePath({}));
  return readdirSync(folder)
    .filter((file) => /^lib\.(es|dom|decorators).*\.d\.ts$/.test(file))
    .flatMap((file) => {
      const text = readFileSync(join(folder, file), 'utf8');
      return text.match(/(?<=^ +(?:readonly |get )?)\w+(?=\??[:(<])/gm) ?? [];
    });
}

/**
 * Gives a short name to each member of a class or interface in `sources` that is not public, not
 * built in, and never written as a string. The most used get the shortest.
 */
export function shortNames(sources, entryPoints) {
  const kept = new Set([...publicNames(entryPoints), ...builtInNames()]);
  const members = new Set();
  const uses = new Map();
  for (const file of sources) {
    const tree = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
    visit(tree, (node) => {
      if (ts.isStringLiteralLike(node)) kept.add(node.text);
      if (!node.name || !ts.isIdentifier(node.name)) return;
      const { text } = node.name;
      if (ts.isClassElement(node) || ts.isTypeElement(node)) members.add(text);
      else if (!ts.isPropertyAccessExpression(node) && !ts.isObjectLiteralElement(node)) return;
      uses.set(text, (uses.get(text) ?? 0) + 1);
    });
  }
  const letters = [...'etnrioascludfhpmgybvwxkjqzETNRIOASCLUDFHPMGYBVWXKJQZ'];
  const free = [...letters, ...letters.flatMap((a) => letters.map((b) => a + b))].filter(
    (name) => !uses.has(name) && (name.length === 1 || !kept.has(name)),
  );
  const internal = [...members].filter((name) => !kept.has(name));
  internal.sort((a, b) => uses.get(b) - uses.get(a));
  return Object.fromEntries(internal.map((name, index) => [name, free[index]]));
}
