// For suites that time whole processes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));
export const typeqom = join(checkout, 'dist/lib/cli/bin.js');

export const remove = (folder) => rmSync(folder, { recursive: true, force: true });

/** A folder that lasts as long as the suite. Its commands keep their compile cache there. */
export const scratch = mkdtempSync(join(tmpdir(), 'typeqom-bench-'));
export const cache = (process.env.TYPEQOM_CACHE_DIR = join(scratch, 'cache'));
process.on('exit', () => remove(scratch));

/** The milliseconds that Node takes to run with these arguments. */
export function timeNode(args, options = {}) {
  const start = performance.now();
  execFileSync(process.execPath, args, {
    cwd: checkout,
    timeout: 300_000,
    stdio: 'pipe',
    ...options,
  });
  return performance.now() - start;
}
