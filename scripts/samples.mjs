// `generate [options]` or `check-types`, for each sample. Samples may reuse type names, so each is
// a project of its own, with its own generated folder.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import process from 'node:process';

const [task, ...options] = process.argv.slice(2);
const command = {
  generate: ['dist/lib/cli/bin.js', 'generate'],
  'check-types': ['node_modules/typescript/bin/tsc'],
}[task];
if (!command) throw new Error(`The task is generate or check-types, not ${task}.`);

function run(...args) {
  const { status } = spawnSync(process.execPath, [...args, ...options], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}

if (task === 'generate') {
  run('dist/lib/cli/bin.js', 'svd', 'samples/svd/wren.svd', '--out', 'samples/svd/wren');
}
for (const sample of readdirSync('samples', { withFileTypes: true })) {
  // The page defines no type, so its output would only repeat the firmware's.
  if (task === 'generate' && sample.name === 'browser') continue;
  if (sample.isDirectory()) run(...command, '--project', `samples/${sample.name}`);
}
