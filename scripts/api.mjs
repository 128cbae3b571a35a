// Compares the public API in dist/ with the reports in api/, or rewrites them with --update. An export
// without a doc comment fails either way. API Extractor would not do: it drops what later layers
// merge into TypeInfo and TraceEvents.
import console from 'node:console';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import process from 'node:process';
import ts from 'typescript';

const isUpdate = process.argv.includes('--update');
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const { name: packageName, exports } = JSON.parse(readFileSync('package.json', 'utf8'));

const fileOf = (node) => resolve(node.getSourceFile().fileName);
const isOurs = (node) => fileOf(node).startsWith(resolve('dist'));
/** The statement of a declaration: a variable's is two levels up. */
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isTopLevel = ({ parent }) => parent && (ts.isSourceFile(parent) || ts.isModuleBlock(parent));
/** Names a symbol across programs. */
const keyOf = (symbol) => `${fileOf(symbol.declarations[0])} ${symbol.name}`;
const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

const isHidden = (node) =>
  (ts.isClassElement(node) || ts.isTypeElement(node)) &&
  (ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'internal') ||
    (node.name && ts.isPrivateIdentifier(node.name)) ||
    (node.name && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private));

/** One program for each entry point, so that its report shows what importing it alone gives. */
function load(subpath, types) {
  const options = { module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] };
  const program = ts.createProgram([types], options);
  const checker = program.getTypeChecker();
  const original = (symbol) =>
    checker.getMergedSymbol(
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
    );
  const module = checker.getSymbolAtLocation(program.getSourceFile(types));
  const exported = checker.getExportsOfModule(module).map((each) => [each.name, original(each)]);
  return {
    specifier: posix.join(packageName, subpath),
    file: posix.basename(types, '.d.ts'),
    checker,
    original,
    exported,
  };
}

/** Prints a symbol's declarations, and tells `onUse` of each of our symbols that they name. */
function print({ checker, original }, symbol, onUse) {
  const strip = (context) => {
    const visit = (node) => {
      if (isHidden(node)) return undefined;
      if ([ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DeclareKeyword].includes(node.kind))
        return undefined;
      const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
      const declaration = named && original(named).declarations?.[0];
      if (declaration && isOurs(declaration) && isTopLevel(statementOf(declaration))) {
        onUse(original(named));
      }
      return ts.visitEachChild(node, visit, context);
    };
    return visit;
  };
  // Merged declarations come in the order of imports, which is no part of the API.
  const [first, ...rest] = symbol.declarations;
  return [first, ...rest.sort((a, b) => compare(fileOf(a), fileOf(b)))]
    .map((node) => {
      const [stripped] = ts.transform(statementOf(node), [strip]).transformed;
      return printer.printNode(ts.EmitHint.Unspecified, stripped, node.getSourceFile());
    })
    .join('\n');
}

function report(entry, publicKeys) {
  const unexported = new Set();
  const onUse = (symbol) => publicKeys.has(keyOf(symbol)) || unexported.add(symbol);
  const own = entry.exported
    .toSorted(([a], [b]) => compare(a, b))
    .map(
      ([name, symbol]) =>
        (name === symbol.name ? '' : `// As ${name}\n`) + print(entry, symbol, onUse),
    );
  const used = [];
  // The set grows as it is read.
  for (const symbol of unexported) used.push([symbol.name, print(entry, symbol, onUse)]);
  const others = used.sort(compare).map(([, text]) => text);
  const block = (title, texts) =>
    texts.length ? [`## ${title}`, `\`\`\`ts\n${texts.join('\n\n')}\n\`\`\``] : [];
  return `${[
    `# ${entry.specifier}`,
    'Written by `npm run update:api`, and compared by `npm run check:api`.',
    ...block('Exports', own),
    ...block('Not exported, but named by the exports', others),
  ].join('\n\n')}\n`;
}

/** An editor falls back on the first overload's comment, and joins those of a merged declaration. */
function isDocumented({ declarations }) {
  const shown = ts.isFunctionDeclaration(declarations[0]) ? [declarations[0]] : declarations;
  return shown.some((node) => ts.getJSDocCommentsAndTags(node).some((doc) => doc.comment));
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const entries = Object.entries(exports).flatMap(([subpath, { types }]) =>
  types ? load(subpath, types) : [],
);
const publicKeys = new Set(entries.flatMap(({ exported }) => exported.map(([, it]) => keyOf(it))));
mkdirSync('api', { recursive: true });
for (const entry of entries) {
  for (const [name, symbol] of entry.exported) {
    if (!isDocumented(symbol)) fail(`${name}, of ${entry.specifier}, needs a doc comment.`);
  }
  const [path, input] = [`api/${entry.file}.md`, report(entry, publicKeys)];
  if (isUpdate) writeFileSync(path, input);
  else if (spawnSync('diff', ['-u', path, '-'], { input, stdio: ['pipe', 1, 2] }).status !== 0) {
    fail(`${entry.specifier} differs from ${path}. If that is meant, run npm run update:api.`);
  }
}
