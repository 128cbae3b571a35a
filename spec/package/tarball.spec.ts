import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { board } from '../cli/board';
import { Project, checkout, outputOf } from '../cli/project';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `typeqom${path.slice(1)}`);
const installed = (name: string) => join(checkout, 'node_modules', name);
const user = new Project({ 'package.json': { private: true }, 'board.ts': board }, 'user');

async function npm(...args: string[]) {
  const { status, stderr } = await user.exec('npm', '--offline', ...args);
  if (status !== 0) throw new Error(stderr);
}

beforeAll(async () => {
  // Under `npm test` these describe the checkout, and would steer the user's npm back to it.
  for (const name of Object.keys(user.env)) if (/^npm_/i.test(name)) delete user.env[name];
  // Scripts would rebuild dist/ while other specs use it; `pretest` has built it already.
  await npm('pack', '--ignore-scripts', checkout);
  const filename = `typeqom-${manifest.version}.tgz`;
  // The checkout's own copies stand in for the registry, so the spec needs no network.
  const dependencies = Object.keys(manifest.dependencies).map(installed);
  await npm('install', '--ignore-scripts', '--install-links=false', filename, ...dependencies);
  for (const name of ['jest', 'ts-jest', '@types/jest', '@types/node']) {
    const link = join(user.folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(installed(name), link, 'junction');
  }
});

describe('the package, installed from its tarball', () => {
  it('holds the build, its sources and the manual, and none of its own specs', () => {
    const files = readdirSync(join(user.folder, 'node_modules/typeqom'), { recursive: true });
    const shipped =
      /^(dist|lib|decorators|[\w-]+\.ts$|docs|schema|template|LICENSE|README.md|package.json)/;
    expect(files.filter((file) => !shipped.test(String(file)))).toEqual([]);
    expect(files).toContain('LICENSE');
    expect(files.join()).not.toMatch(/tsbuildinfo|cli\/[\w-]+\.d\.ts/);
  });

  it('has a source map for each module, which leads to a source in the package', () => {
    const dist = join(user.folder, 'node_modules/typeqom/dist');
    const modules = readdirSync(dist, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.js') && !/^esm|inspector.page.main/.test(file))
      .map((file) => join(dist, file));
    const sources = modules.flatMap((file) => {
      const [, map] = /^\/\/# sourceMappingURL=(\S+)\s*$/m.exec(readFileSync(file, 'utf8'))!;
      const { sources } = JSON.parse(readFileSync(join(dirname(file), map!), 'utf8'));
      return sources.map((source) => join(dirname(file), source));
    });
    expect(sources).toContain(join(dist, '../index.ts'));
    expect(sources.filter((source) => !existsSync(source))).toEqual([]);
  });

  it("runs the user's board through npx", async () => {
    const tree = await outputOf(user.exec('npx', '--offline', 'typeqom', 'run', 'board.ts'));
    expect(tree).toContain('/machine (desk-machine)');
    expect(tree).toContain('brightness = 80');
  });

  it('compiles and runs a copied sample', async () => {
    cpSync(join(checkout, 'samples/versioned'), join(user.folder, 'copied'), { recursive: true });
    expect(await outputOf(user.node(installed('typescript/bin/tsc'), '-p', 'copied'))).toBe('');
    const bin = 'node_modules/typeqom/dist/lib/cli/bin.js';
    const run = user.node(bin, 'run', 'copied/index.ts', '-M', 'relay-1.0');
    expect(await outputOf(run)).toContain('depth = 4');
  });

  it('gives import and require one registry', async () => {
    user.write({
      'define.cjs': `require('typeqom').registerType({ name: 'shared', parent: 'device' });`,
      'use.mjs': `import './define.cjs'; import 'typeqom/testing';
        import { Device, create } from 'typeqom';
        console.log(create('shared') instanceof Device);`,
    });
    expect(await outputOf(user.node('use.mjs'))).toBe('true\n');
  });

  it('speaks qtest on stdio through typeqom/monitor, and exits when its input ends', async () => {
    user.write({
      'serve.mjs': `import { Machine, registerType, startMachine } from 'typeqom';
        import { Emulator, openTransport, serveQtest } from 'typeqom/monitor';
        registerType({ name: 'bare-machine', parent: Machine });
        const emulator = new Emulator(startMachine('bare-machine'));
        await openTransport({ kind: 'stdio' }, (stream) => serveQtest(emulator, stream));`,
      'ask.cjs': `const options = { input: 'endianness\\n', timeout: 60_000 };
        process.stdout.write(require('node:child_process').execFileSync(process.execPath, ['serve.mjs'], options));`,
    });
    expect(await outputOf(user.node('ask.cjs'))).toBe('OK little\n');
  });

  it('loads neither the compiler nor a Node module on import', async () => {
    user.write({
      'spy.cjs': `const asked = new Set(), { prototype } = require('node:module'), load = prototype.require;
        prototype.require = function (id) { asked.add(id); return load.call(this, id); };
        require('typeqom'); require('typeqom/testing');
        console.log([...asked].filter((id) => !/^(\\.|typeqom)/.test(id)).map((id) => id.split('/')[0]).join());`,
    });
    expect(await outputOf(user.node('spy.cjs'))).toBe('reflect-metadata\n');
  });

  it.each([
    ['nodenext', 'nodenext'],
    ['preserve', 'bundler'],
    ['commonjs', 'node10'],
  ])('has types for module %s and resolution %s', async (module, moduleResolution) => {
    const imports = entryPoints.map((name, i) => `export * as entry${i} from '${name}';`);
    const options = { module, moduleResolution, target: 'es2022', ignoreDeprecations: '6.0' };
    user.write({
      'entries.ts': imports.join('\n'),
      'check.json': {
        files: ['entries.ts', 'board.ts'],
        compilerOptions: { ...options, strict: true, noEmit: true, skipDefaultLibCheck: true },
      },
    });
    const tsc = await user.node(installed('typescript/bin/tsc'), '-p', 'check.json');
    expect(tsc).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  it("works under the user's jest and ts-jest with no special configuration", async () => {
    user.write({
      'jest.config.json': { preset: 'ts-jest' },
      'tsconfig.json': { compilerOptions: { target: 'es2022', strict: true, types: ['jest'] } },
      'board.test.ts': `import { startMachine } from 'typeqom'; import { Desk } from './board';
        test('the lamp', () => expect(startMachine(Desk).lamp.brightness).toBe(80));`,
    });
    const jest = await user.node(installed('jest/bin/jest.js'), '--no-cache');
    expect(jest.stderr).toMatch(/Tests: +1 passed, 1 total/);
    expect(jest.status).toBe(0);
  });
});
