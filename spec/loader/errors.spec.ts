import { type Case, itLoads } from './load';
import type { Files } from '../cli/project';

const refuses = (rule: string, files: Files, code: string, message: unknown): Case => [
  rule,
  files,
  { code, message },
];

describe('the loader names the place of', () => {
  itLoads([
    refuses(
      'a missing file, and the likely one',
      { 'main.ts': `\nimport './timre.js';`, 'timer.ts': '' },
      'module-not-found',
      expect.stringMatching(/^main.ts:2:8: Cannot find the module '.\/timre.js'. Did .*timer/),
    ),
    refuses(
      'a missing package',
      { 'main.ts': `import 'absent-package';` },
      'module-not-found',
      `main.ts:1:8: Cannot find the module 'absent-package'. Install the package, or map the name under "paths" in tsconfig.json.`,
    ),
    refuses(
      'an entry point that TypeQOM lacks',
      { 'main.ts': `import 'typeqom/nothing';` },
      'module-not-found',
      `main.ts:1:8: Cannot find the module 'typeqom/nothing'. TypeQOM has no such entry point.`,
    ),
    refuses(
      'a file that is not a module',
      { 'notes.txt': 'hello' },
      'module-not-found',
      `Cannot load 'notes.txt': a module is a .ts, .mts, .cts, .js, .mjs or .cjs file.`,
    ),
    refuses(
      'an extension in capitals',
      { 'main.TS': '' },
      'module-not-found',
      expect.stringMatching(/^Cannot load 'main.TS'.* Extensions are in lower case.$/),
    ),
    refuses(
      'a misspelt import',
      { 'main.ts': `import { Timre } from './x'; new Timre();`, 'x.ts': 'export class Timer {}' },
      'missing-export',
      expect.stringMatching(/^main.ts:1:23: '.\/x' does not export 'Timre'. Did you mean .*Timer/),
    ),
    refuses(
      'a syntax error in an imported file',
      { 'main.ts': `import './bad';`, 'bad.ts': 'let a = 1;\nlet b = ;' },
      'syntax-error',
      'bad.ts:2:9: Expression expected.',
    ),
    refuses(
      'a syntax error that only the engine finds',
      { 'main.ts': 'type A = 1;\nconst a: A = 1;\n  const a = 2;' },
      'syntax-error',
      `main.ts:3:9: Identifier 'a' has already been declared.`,
    ),
    refuses(
      'a top-level variable called exports',
      { 'main.ts': 'const { exports } = { exports: 1 }; export const result = exports;' },
      'syntax-error',
      `main.ts:1:9: The name 'exports' is reserved at the top level of a module. Rename it.`,
    ),
    refuses(
      'a broken package.json',
      { 'main.ts': '', 'package.json': '{ "type": ' },
      'syntax-error',
      expect.stringMatching(/^package.json: .*JSON/),
    ),
    refuses(
      'a top-level await under require',
      { 'main.cjs': `require('./slow');`, 'slow.ts': 'await 1; export {};' },
      'async-module',
      'slow.ts uses top-level await, so require() cannot load it. Use import instead.',
    ),
    refuses(
      'text in a code page',
      { 'main.ts': Buffer.from(`\nexport const result = 'é';`, 'latin1') },
      'unreadable-file',
      'main.ts:2:24: This is not UTF-8 or UTF-16 text. Save the file as UTF-8.',
    ),
    refuses(
      'a syntax error in tsconfig.json',
      { 'main.ts': '', 'tsconfig.json': '{\n  "compilerOptions" {}\n}' },
      'bad-tsconfig',
      `tsconfig.json:2:21: ':' expected.`,
    ),
    refuses(
      'a missing base configuration',
      { 'main.ts': '', 'tsconfig.json': { extends: './base.json' } },
      'bad-tsconfig',
      `tsconfig.json: Cannot read file 'base.json'.`,
    ),
    refuses(
      'a misspelt option that would change the dialect',
      { 'main.ts': '', 'tsconfig.json': { compilerOptions: { experimentalDecorator: true } } },
      'bad-tsconfig',
      expect.stringMatching(/^tsconfig.json:1:21: .*Did you mean 'experimentalDecorators'/),
    ),
    refuses(
      'a path mapping that is not a list',
      { 'main.ts': '', 'tsconfig.json': { compilerOptions: { paths: { a: './a' } } } },
      'bad-tsconfig',
      `tsconfig.json: "paths" must map 'a' to a list of strings, such as ["./src/*"].`,
    ),
  ]);
});
