// Runs one task for every sample. Each is a project of its own, since samples may reuse type names.
//   generate           writes each sample's generated folder, and the SVD sample's chip.
//   generate --check   fails if a committed output is stale, and writes only those that Git ignores.
//   check-types        compiles each sample against the build, with any generated folder.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { generate } from '../dist/codegen.js';

/** A sample imports this file, so .gitignore makes an exception of it. */
const COMMITTED = 'samples/versioned/generated/qom-types.ts';

const samples = readdirSync('samples', { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => `samples/${name}`);

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

async function isStale(project) {
  if (!COMMITTED.startsWith(`${project}/`)) return false;
  const { changed } = await generate({ project, check: true });
  return changed.includes(resolve(COMMITTED));
}

async function generateAll(options) {
  const typeqom = 'dist/lib/cli/bin.js';
  const isCheck = options.includes('--check');
  run(typeqom, 'svd', 'samples/svd/wren.svd', '--out', 'samples/svd/wren', ...options);
  // The firmware and the browser page define no type, so their output would repeat the MPS2's.
  for (const project of samples.filter((each) => !/(browser|firmware)$/.test(each))) {
    if (isCheck && (await isStale(project))) {
      console.error(`${COMMITTED} is out of date. Run npm run generate, and commit it.`);
      process.exitCode = 1;
    } else run(typeqom, 'generate', '--project', project);
  }
  if (!isCheck) return;
  // The output must be as Prettier would write it, but `check:format` skips what Git ignores.
  const prettier = 'node_modules/prettier/bin/prettier.cjs';
  run(prettier, '--check', '--ignore-path', '.prettierignore', 'samples/*/generated/*');
}

const [task, ...options] = process.argv.slice(2);
if (task === 'generate') await generateAll(options);
else if (task === 'check-types') {
  for (const project of samples) run('node_modules/typescript/bin/tsc', '--project', project);
} else throw new Error(`The task is generate or check-types, not ${task}.`);
