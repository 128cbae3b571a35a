import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, checkout, outputOf } from '../cli/project';
import { linkPackages } from './link-packages';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const subpaths = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
const entryPoints = subpaths.map((path) => `typeqom${path.slice(1)}`);

const project = new Project({
  'required.cjs': `exports.required = [${entryPoints.map((name) => `require('${name}')`)}];`,
  'all.mjs': `${entryPoints.map((name, i) => `import * as entry${i} from '${name}';`).join('\n')}
    import { required } from './required.cjs';
    const imported = [${entryPoints.map((_, i) => `entry${i}`)}];
    const [ours, theirs] = [imported, required].map((entries) => Object.assign({}, ...entries));
    ours.registerType({ name: 'desk-machine', parent: 'machine' });
    const desk = theirs.startMachine('desk-machine');
    console.log(ours.refCount(desk) > 0, ours.runHmp(new theirs.Emulator(desk), 'qom-get /machine type').trim());`,
  'shaken/package.json': { sideEffects: false },
  'shaken/uart.mjs': `import { registerType } from 'typeqom'; registerType({ name: 'dropped-uart', parent: 'device' });`,
  'shaken/main.mjs': `import { create } from 'typeqom'; import './uart.mjs';
    try { create('dropped-uart'); } catch (error) { console.log(error.message); }`,
  'bundle.mjs': `import { isBuiltin } from 'node:module';
    import * as esbuild from 'esbuild';
    import * as vite from 'vite';
    const bundle = (name, options, entry = 'all.mjs') => esbuild.build({ entryPoints: [entry], outfile: name + '.cjs',
      bundle: true, format: 'cjs', external: ['node:*', 'typescript', 'sax'], logLevel: 'error', ...options });
    await bundle('esbuild-browser', { platform: 'browser' });
    await bundle('esbuild-node', { platform: 'node' });
    await bundle('esbuild-neutral', { platform: 'neutral' });
    await bundle('esbuild-neutral-module', { platform: 'neutral', conditions: ['module'] });
    await bundle('shaken', {}, 'shaken/main.mjs');
    for (const target of ['browser', 'node']) {
      const output = { dir: '.', format: 'cjs', entryFileNames: 'vite-' + target + '.cjs' };
      const external = (id) => isBuiltin(id) || id === 'typescript' || id === 'sax';
      await vite.build({ logLevel: 'error', ssr: { noExternal: true }, build: {
        ssr: target === 'node', target: 'es2022', minify: false, emptyOutDir: false,
        rollupOptions: { input: 'all.mjs', external, output },
        commonjsOptions: { include: [/node_modules/, /cjs$/, /dist.(?!esm)/] },
      } });
    }`,
});

beforeAll(async () => {
  linkPackages(project, 'esbuild', 'vite', 'typescript', 'sax');
  await outputOf(project.node('bundle.mjs'));
});

it.each(subpaths)('offers %s under the same conditions as every other entry point', (subpath) => {
  const name = subpath.slice(2) || 'index';
  expect(Object.entries(manifest.exports[subpath])).toEqual([
    ['types', `./dist/${name}.d.ts`],
    ['node', `./dist/${name}.js`],
    ['module', `./dist/esm/${name}.js`],
    ['default', `./dist/${name}.js`],
  ]);
});

it.each([
  'esbuild-browser',
  'esbuild-node',
  'esbuild-neutral',
  'esbuild-neutral-module',
  'vite-browser',
  'vite-node',
])('gives all entry points one registry, imported or required, in the bundle %s', async (name) => {
  const code = readFileSync(join(project.folder, `${name}.cjs`), 'utf8');
  expect(code.match(/`Unknown type \$/g)).toHaveLength(1);
  expect(await outputOf(project.node(`${name}.cjs`))).toBe('true "desk-machine"\n');
});

it('suggests sideEffects as the cause where a bundler has dropped a registration', async () => {
  const message = await outputOf(project.node('shaken.cjs'));
  expect(message).toMatch(/^Unknown type 'dropped-uart'\..*bundler.*"sideEffects": false/);
});
