import { itLoads } from './load';

const esm = { type: 'module' };

describe.each(['module', 'commonjs'])('in a project of type %s, the loader', (type) => {
  const pkg = { 'package.json': { type } };
  itLoads([
    [
      'runs a file once, however its specifier is spelt',
      {
        'main.ts': `import { id as a } from './x'; import { id as b } from './x.js';
          import { id as c } from './x.ts'; import { id as d } from './folder';
          export const result = new Set([a, b, c, d, require('./x').id, (await import('./x.js')).id]).size;`,
        'x.ts': 'export const id: symbol = Symbol();',
        'folder/index.ts': `export * from '../x';`,
        ...pkg,
      },
      1,
    ],
    [
      'mixes every extension and JSON',
      {
        'main.mjs': `import a from './a.mjs'; import b from './b.cjs'; import c from './c.cjs';
          import d from './d.json' with { type: 'json' }; import e from './e.js';
          export const result = [a, b, c, d.d, e];`,
        'a.mts': 'export default 1 as number;',
        'b.cts': `import a = require('./a.mts'); export = a.default + 1;`,
        'c.cjs': `undeclared = 3; module.exports = undeclared;`,
        'd.json': { d: 4 },
        'e.js': '#!/usr/bin/env node\nexport default 5;',
        ...pkg,
      },
      [1, 2, 3, 4, 5],
    ],
    [
      'finishes a top-level await before the importer runs',
      {
        'main.ts': `import { slow } from './middle'; export const result = slow;`,
        'middle.ts': `export { slow } from './slow';`,
        'slow.ts': `export let slow = 0;
          for await (const n of [new Promise<number>((done) => setTimeout(done, 5, 7))]) slow = n;`,
        ...pkg,
      },
      7,
    ],
    [
      'imports a package that is only an ES module, with live bindings',
      {
        'main.ts': `import name, { count, bump } from 'modern'; bump(); export const result = [name, count];`,
        'node_modules/modern/package.json': { ...esm, exports: { import: './index.js' } },
        'node_modules/modern/index.js': `export default await 'modern';
          export let count = 0; export const bump = () => count++;`,
        ...pkg,
      },
      ['modern', 1],
    ],
    [
      'takes the build of a package that Node would take',
      {
        'main.ts': `export { result } from 'dual';`,
        'node_modules/dual/package.json': { exports: { import: './a.mjs', require: './b.cjs' } },
        'node_modules/dual/a.mjs': `export const result = 'module';`,
        'node_modules/dual/b.cjs': `exports.result = 'commonjs';`,
        ...pkg,
      },
      type,
    ],
    [
      'gives the running TypeQOM, not the one installed',
      {
        'main.ts': `import * as qom from 'typeqom'; import * as testing from 'typeqom/testing';
          export const result = [typeof qom.qomType, typeof testing, require('typeqom').Device === qom.Device];`,
        'node_modules/typeqom/index.js': `throw new Error('the other copy');`,
        'node_modules/typescript/index.js': `throw new Error("the user's compiler");`,
        ...pkg,
      },
      ['function', 'object', true],
    ],
  ]);
});

describe('the loader', () => {
  itLoads([
    [
      'provides import.meta, and lets a module declare require and __dirname',
      {
        'main.mts': `import { createRequire } from 'node:module';
          import path from 'node:path'; import { fileURLToPath } from 'node:url';
          const require = createRequire(import.meta.url);
          const __dirname = path.dirname(fileURLToPath(import.meta.url));
          export const result = [require('./a.json'), __dirname === import.meta.dirname,
            import.meta.filename, fileURLToPath(import.meta.resolve('./rom.bin'))];`,
        'a.json': '1',
      },
      [1, true, 'main.mts', 'rom.bin'],
    ],
    [
      "allows a top-level await in a method's name",
      { 'main.ts': `export const result = Object.keys({ [await 'late']() {} });` },
      ['late'],
    ],
    [
      'runs a cycle through a barrel file in the order written',
      {
        'index.ts': `export * from './base'; export * from './derived';`,
        'base.ts': `export class Base { n = 1 } await null;`,
        'derived.ts': `import { Base } from '.'; export const result = new (class extends Base {})().n;`,
      },
      1,
    ],
    [
      'does not deadlock on a cycle that is entered at both ends at once',
      {
        'main.ts': `const [a, b] = await Promise.all([import('./a'), import('./b')]);
          export const result = [a.a(), b.b()];`,
        'a.ts': `import { two } from './b'; export const one = 1, a = () => two;`,
        'b.ts': `import { one } from './a'; export const two = 2, b = () => one;`,
      },
      [2, 1],
    ],
    [
      'lets a type be imported and re-exported without the word "type"',
      {
        'main.ts': `import { Shape } from './shapes'; export { Shape } from './shapes';
          export const result: Shape = 3;`,
        'shapes.ts': 'export type Shape = number;',
      },
      3,
    ],
    [
      'prefers a source to the stale build beside it',
      {
        'main.ts': `export { result } from './x.js';`,
        'x.ts': `export const result = 'source';`,
        'x.js': `exports.result = 'stale';`,
      },
      'source',
    ],
    [
      'follows "imports" in package.json',
      {
        'main.ts': `export { result } from '#parts/x';`,
        'package.json': { imports: { '#parts/*': './src/*.js' } },
        'src/x.ts': 'export const result = 1;',
      },
      1,
    ],
    [
      'points stack traces at the source',
      {
        'main.ts': `interface Gone {\n  a: 1;\n}\n\nexport const result = new Error().stack!.split('\\n')[1];`,
      },
      expect.stringContaining('main.ts:5:23'),
    ],
    [
      'keeps a module failed once it has thrown',
      {
        'main.ts': `const attempt = () => import('./bad').catch((error) => error);
          const first = await attempt(); export const result = [first.message, first === await attempt()];`,
        'bad.ts': `throw new Error('no');`,
      },
      ['no', true],
    ],
  ]);
});
