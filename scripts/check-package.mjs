// Packs the present build, and lints the tarball as a user's package manager and compiler see it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

function run(command, ...args) {
  const { error, status } = spawnSync(command, args, { stdio: 'inherit' });
  if (error) throw error;
  if (status !== 0) process.exitCode = 1;
}

const folder = mkdtempSync(join(tmpdir(), 'typeqom-package-'));
try {
  // Either linter could pack by itself, but `prepack` would then empty dist/ and build it again.
  run('npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  run('publint', 'run', tarball, '--strict');
  run('attw', tarball, '--no-definitely-typed', '--format', 'table-flipped');
} finally {
  rmSync(folder, { recursive: true });
}
