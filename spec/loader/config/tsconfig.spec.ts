import { type Case, itLoads } from '../load';

/** Reports the dialect, the emitted type, and whether a field without a value is defined. */
const probe = `import 'typeqom';
  let dialect;
  const mark = (_: unknown, key: unknown) => { dialect = typeof key === 'string' ? 'legacy' : 'standard'; };
  class A { @mark on?: boolean; bare?: number; }
  const emitted = Reflect.getMetadata('design:type', A.prototype, 'on')?.name ?? 'none';
  export const result = [dialect, emitted, 'bare' in new A()];`;
const legacy = { experimentalDecorators: true };
const options = (compilerOptions: object) => ({
  'main.ts': probe,
  'tsconfig.json': { compilerOptions },
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const encodings: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'unmarked UTF-16': utf16,
};

describe('the loader', () => {
  itLoads([
    [
      'uses standard decorators without a tsconfig',
      { 'main.ts': probe },
      ['standard', 'none', true],
    ],
    ['honours experimentalDecorators', options(legacy), ['legacy', 'none', true]],
    [
      'honours emitDecoratorMetadata',
      options({ ...legacy, emitDecoratorMetadata: true }),
      ['legacy', 'Boolean', true],
    ],
    [
      'honours useDefineForClassFields',
      options({ ...legacy, useDefineForClassFields: false }),
      ['legacy', 'none', false],
    ],
    [
      'assigns fields for a target before ES2022, as tsc does',
      options({ ...legacy, target: 'es2020' }),
      ['legacy', 'none', false],
    ],
    [
      'leaves the fields of a JavaScript class as Node defines them',
      {
        'main.js': `exports.result = 'bare' in new (class { bare })();`,
        'tsconfig.json': { compilerOptions: { useDefineForClassFields: false } },
      },
      true,
    ],
    [
      'ignores options for output and for other versions of TypeScript',
      options({ module: 'amd', outFile: 'x.js', noEmit: true, target: 'es2099', future: 1 }),
      ['standard', 'none', true],
    ],
    [
      'follows extends through files and packages, with comments',
      {
        'src/main.ts': probe,
        'tsconfig.json': '{ // ours\n "extends": ["./base", "@corp/config/tsconfig.json"], }',
        'base.json': { compilerOptions: legacy },
        'node_modules/@corp/config/tsconfig.json': {
          compilerOptions: { emitDecoratorMetadata: true },
        },
      },
      ['legacy', 'Boolean', true],
    ],
    [
      'compiles each file under its nearest tsconfig',
      {
        'main.ts': `import { result as a } from './a'; import { result as b } from './old/b';
          export const result = [a[0], b[0]];`,
        'a.ts': probe,
        'old/b.ts': probe,
        'old/tsconfig.json': { compilerOptions: legacy },
      },
      ['standard', 'legacy'],
    ],
    [
      'uses the referenced project that includes the file',
      {
        'src/main.ts': probe,
        'tsconfig.json': {
          files: [],
          references: [{ path: './tools.json' }, { path: './app.json' }],
        },
        'tools.json': { include: ['tools'] },
        'app.json': { include: ['src'], compilerOptions: legacy },
      },
      ['legacy', 'none', true],
    ],
    [
      'maps paths from the file that declares them, longest prefix first',
      {
        'main.ts': `import a from '@/a'; import b from '@/deep/b.js'; import c from 'exact';
          export const result = [a, b, c];`,
        'tsconfig.json': { extends: './config/base.json' },
        'config/base.json': {
          compilerOptions: {
            paths: {
              '@/*': ['../none/*', '../src/*'],
              '@/deep/*': ['../other/*'],
              exact: ['./c.ts'],
            },
          },
        },
        'src/a.ts': 'export default 1;',
        'src/deep/b.ts': 'export default 0;',
        'other/b.ts': 'export default 2;',
        'config/c.ts': 'export default 3;',
      },
      [1, 2, 3],
    ],
    [
      'resolves from baseUrl',
      {
        'main.ts': `export { result } from 'parts/a';`,
        'tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
        'src/parts/a.ts': 'export const result = 1;',
      },
      1,
    ],
    [
      'runs an unused import under verbatimModuleSyntax',
      {
        'main.ts': `import { Unused } from './a'; export const result = globalThis.ran;`,
        'tsconfig.json': { compilerOptions: { verbatimModuleSyntax: true } },
        'a.ts': 'export class Unused {} globalThis.ran = true;',
      },
      true,
    ],
    ...Object.entries(encodings).map(([name, encode]): Case => [
      `reads sources and tsconfig files with ${name}`,
      {
        'main.ts': encode(`${probe}\nresult.push(\`é\n\uFFFD\`);`),
        'tsconfig.json': encode('{\n"extends": "./base.json"\n}'),
        'base.json': encode(JSON.stringify({ compilerOptions: legacy }, null, 2)),
      },
      ['legacy', 'none', true, 'é\n\uFFFD'],
    ]),
  ]);
});
