import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { build, version } from 'vite';
import { afterAll, expect, it } from 'vitest';
import { checkout } from '../toolchains.mjs';
import { decorators } from './decorators.mjs';

const root = mkdtempSync(join(tmpdir(), 'typeqom-vite-'));
afterAll(() => rmSync(root, { recursive: true }));
mkdirSync(join(root, 'node_modules'));
symlinkSync(checkout, join(root, 'node_modules/typeqom'), 'junction');
writeFileSync(join(root, 'required.cjs'), `exports.monitor = require('typeqom/monitor');`);
writeFileSync(
  join(root, 'board.ts'),
  `import { Machine, property, qomType, startMachine } from 'typeqom';
  import { Emulator } from 'typeqom/monitor';
  import { refCount } from 'typeqom/testing';
  import { monitor } from './required.cjs';
  @qomType('desk-machine') class Desk extends Machine { @property('uint8') level = 3; }
  const desk = startMachine(Desk);
  console.log(refCount(desk) > 0, monitor.runHmp(new Emulator(desk), 'qom-get /machine level'));`,
);

it('is Vite 8, with the plugin that the manual shows', () => {
  const read = (file) => readFileSync(join(checkout, file), 'utf8');
  expect(version).toMatch(/^8\./);
  expect(read('docs/start/compilers.md')).toContain(read('spec/compilers/vite-8/decorators.mjs'));
});

it.each(['browser', 'node'])(
  'builds a board with one registry for the target %s',
  async (target) => {
    const output = { format: 'cjs', entryFileNames: 'bundle.cjs' };
    const rolldownOptions = {
      input: join(root, 'board.ts'),
      external: (id) => isBuiltin(id),
      output,
    };
    await build({
      root,
      logLevel: 'error',
      plugins: [decorators()],
      ssr: { noExternal: true },
      build: { ssr: target === 'node', rolldownOptions },
    });
    const printed = execFileSync(process.execPath, [join(root, 'dist/bundle.cjs')]);
    expect(String(printed).trim()).toBe('true 3');
  },
);
