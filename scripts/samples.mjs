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

for (const sample of readdirSync('samples', { withFileTypes: true })) {
  if (!sample.isDirectory()) continue;
  const args = [...command, '--project', `samples/${sample.name}`, ...options];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
