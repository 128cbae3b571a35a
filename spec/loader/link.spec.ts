import { type Case, itLoads } from './load';

const map = { 'map.ts': 'export const UART_BASE = 4; export interface Shape {}' };
const misspelt = (place: string) =>
  expect.stringMatching(new RegExp(`${place}.* does not export 'UART_BSAE'. Did .*UART_BASE`));

describe.each(['module', 'commonjs'])('in a project of type %s,', (type) => {
  const isEsm = type === 'module';
  const complaint = (message: unknown) =>
    isEsm ? { code: 'missing-export', message } : { result: 'ran', warnings: [message] };
  const ran = `export const result = 'ran';`;
  const cases: Case[] = [
    [
      'imports and re-exports run where tsc and Node run them',
      {
        'main.ts': `import { log } from './log'; log.push('main'); import './a';
          export * from './b'; export { c } from './c'; export const result = log;`,
        'log.ts': 'export const log: string[] = [];',
        'a.ts': `import { log } from './log'; log.push('a');`,
        'b.ts': `import { log } from './log'; log.push('b');`,
        'c.ts': `import { log } from './log'; export const c = log.push('c');`,
      },
      isEsm ? ['a', 'b', 'c', 'main'] : ['main', 'a', 'b', 'c'],
    ],
    [
      'an unused import is dropped, wherever it stands',
      { 'main.ts': `${ran} import { A } from './absent'; export type { B } from './absent';` },
      'ran',
    ],
    [
      'a misspelt value is named once',
      {
        'main.ts': `import { UART_BSAE as base } from './map'; import './map'; void { base }; ${ran}`,
        ...map,
      },
      complaint(misspelt('main.ts:1:35')),
    ],
    [
      'a missing default is named',
      { 'main.ts': `import base from './map'; void base; ${ran}`, ...map },
      complaint(expect.stringContaining(`'./map' does not export 'default'`)),
    ],
    [
      'a name that a built-in module lacks is named',
      { 'main.ts': `import { EOLL } from 'node:os'; void EOLL; ${ran}` },
      complaint(expect.stringContaining(`'node:os' does not export 'EOLL'`)),
    ],
    [
      'a misspelt re-export is named where it is written',
      {
        'main.ts': `import { base } from './outer'; void base; ${ran}`,
        'outer.ts': `export * from './middle';`,
        'middle.ts': `import { base } from './inner'; export { base };`,
        'inner.ts': `export { UART_BSAE as base } from './map';`,
        ...map,
      },
      complaint(misspelt('inner.ts:1:35')),
    ],
    [
      'a misspelt import in a cycle is named',
      {
        'main.ts': `import './user'; export * from './map'; ${ran}`,
        'user.ts': `import { UART_BSAE } from './main'; export const get = () => UART_BSAE;`,
        ...map,
      },
      complaint(misspelt('user.ts:1:27')),
    ],
    [
      'a name that is only a type draws no complaint',
      {
        'main.ts': `import { Shape, UART_BASE } from './map';
          interface Wide extends Shape {} declare class Far extends Shape {}
          const note = () => {};
          class Box implements Shape { @note Shape: Shape }
          const hide = (Shape: Shape) => Shape(); const { Shape: other } = { Shape: UART_BASE };
          export { Shape }; export default Shape; ${ran}`,
        'tsconfig.json': {
          compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true },
        },
        ...map,
      },
      'ran',
    ],
    [
      'bindings stay live through re-exports, and may be undefined',
      {
        'main.ts': `import { n, bump } from './outer'; const before = typeof n; bump();
          export const result = [before, n];`,
        'outer.ts': `export * from './inner';`,
        'inner.ts': `import { count } from './count'; export { count as n }; export { bump } from './count';`,
        'count.ts': 'export let count: number | undefined; export function bump() { count = 1; }',
      },
      ['undefined', 1],
    ],
    [
      'a cycle of export * passes on every name',
      {
        'main.ts': `import './a'; import { UART_BASE } from './b'; export const result = UART_BASE;`,
        'a.ts': `export * from './b'; export * from './map';`,
        'b.ts': `export * from './a';`,
        ...map,
      },
      4,
    ],
    [
      "a cycle sees its importer's functions at once, and its default later",
      {
        'main.ts': `import { early, late } from './b'; export function one() { return 1; }
          export default 2; export const result = [early, late()];`,
        'b.ts': `import two, { one } from './main'; export const early = one(), late = () => two;`,
      },
      [1, 2],
    ],
  ];
  itLoads(cases.map(([rule, files, to]) => [rule, { ...files, 'package.json': { type } }, to]));
});

describe("an ES module's default import of CommonJS", () => {
  const both = { 'x.cts': 'export default 1; export const n = 2;' };
  itLoads([
    [
      'is all of its exports',
      {
        'main.mts': `import x, { n } from './x.cjs'; export const result = [x.n, n];`,
        'x.cts': 'export const n = 2;',
      },
      [2, 2],
    ],
    [
      'holds the default export',
      { 'main.mts': `import x from './x.cjs'; export const result = [x.default, x.n];`, ...both },
      [1, 2],
    ],
    [
      'is the default export, with a warning, for an importer that expects that',
      { 'main.mts': `import x from './x.cjs'; export const result = x;`, ...both },
      { result: 1, warnings: [expect.stringContaining(`main.mts:1:15: './x.cjs' is CommonJS`)] },
    ],
  ]);
});
