import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const SOURCE = fileURLToPath(new URL('gobject.c', import.meta.url));

function compile() {
  const flags = spawnSync('pkg-config', ['--cflags', '--libs', 'gobject-2.0']);
  if (flags.status !== 0 || spawnSync('gcc', ['--version']).status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), 'typeqom-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const program = join(folder, 'gobject');
  execFileSync('gcc', ['-O2', '-o', program, SOURCE, ...String(flags.stdout).trim().split(/\s+/)]);
  return program;
}

const program = compile();

/** The contender for one operation of gobject.c, or `undefined` without gcc and GLib's headers. */
export function gobject(operation) {
  return program && (() => Number(execFileSync(program, [operation], { encoding: 'utf8' })));
}
