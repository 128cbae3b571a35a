// Runs `typeqom generate` on each sample, and passes its own arguments on. Samples may reuse
// type names, so each has an output folder of its own.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import process from 'node:process';

for (const name of readdirSync('samples').sort()) {
  const entry = `samples/${name}/index.ts`;
  if (!existsSync(entry)) continue;
  const command = ['dist/lib/cli/bin.js', 'generate', entry, '--out', `samples/${name}/generated`];
  const { status } = spawnSync(process.execPath, [...command, ...process.argv.slice(2)], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
