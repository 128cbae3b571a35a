// Compiles the decorator suite with each toolchain and setting, and runs it against the built
// package. An argument picks toolchains by name: npm run test:compilers -- swc
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { checkout, library, settings, suite, testing, toolchains } from './toolchains.mjs';

const wanted = process.argv[2] ?? '';
const isWanted = (name) => name.toLowerCase().includes(wanted.toLowerCase());
const chosen = toolchains.filter(({ name }) => isWanted(name));

/** The toolchains that run the specs themselves. */
const commands = {
  'Vitest 3': [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--config',
    'spec/compilers/vitest.config.mjs',
  ],
  'Vitest 4 and Vite 8': [
    'spec/compilers/vite-8/node_modules/vitest/vitest.mjs',
    'run',
    '--config',
    'spec/compilers/vite-8/vitest.config.mjs',
  ],
};
const chosenCommands = Object.keys(commands).filter(isWanted);

/** One spec for a whole build, since jest is slow to start a file. Each part gets a fresh registry. */
function entryFor(files, dialect) {
  const specs = files.filter((file) => file.endsWith('.spec.ts'));
  return `
    it('was compiled with the settings asked for', () => void jest.isolateModules(() => {
      expect({ ...require('./decorators/dialect') }).toEqual(${JSON.stringify(dialect)});
    }));
    for (const spec of ${JSON.stringify(specs)}) {
      describe(spec, () => void jest.isolateModules(() => require('./' + spec.slice(0, -3))));
    }`;
}

async function build(folder, toolchain, setting) {
  const { label, isLegacy, definesFields } = setting;
  const outDir = join(folder, `${toolchain.name}, ${label}`);
  const files = suite.filter((file) => !isLegacy || file !== toolchain.notInLegacy);
  const emitsDesignTypes = isLegacy && Boolean(toolchain.emitsDesignTypes);
  mkdirSync(outDir);
  await toolchain.compile(files, outDir, setting);
  const entry = entryFor(files, { isLegacy, definesFields, emitsDesignTypes });
  writeFileSync(join(outDir, 'suite.js'), entry);
}

function run(script, ...args) {
  const command = [join(checkout, script), ...args];
  const { status } = spawnSync(process.execPath, command, { cwd: checkout, stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

async function runUnderJest(rootDir) {
  for (const toolchain of chosen) {
    const builds = settings.map((setting) => build(rootDir, toolchain, setting));
    for (const { status, reason } of await Promise.allSettled(builds)) {
      if (status === 'fulfilled') continue;
      console.error(`${toolchain.name} failed: ${reason.stdout || reason.message}`);
      process.exitCode = 1;
    }
  }
  const config = {
    rootDir,
    testMatch: ['**/suite.js'],
    transform: {},
    moduleNameMapper: { '^typeqom$': library, '^typeqom/testing$': testing },
  };
  run('node_modules/jest/bin/jest.js', '--config', JSON.stringify(config));
}

if (chosen.length > 0) {
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-compilers-'));
  await runUnderJest(folder).finally(() => rmSync(folder, { recursive: true }));
}
for (const command of chosenCommands) run(...commands[command]);
if (chosen.length + chosenCommands.length === 0) {
  const names = [...toolchains.map(({ name }) => name), ...Object.keys(commands)].join(', ');
  console.error(`No toolchain matches '${wanted}'. Choose from ${names}.`);
  process.exitCode = 2;
}
