// Times `typeqom generate` against `tsc --noEmit` on the same project, in the same run.
import { execFileSync } from 'node:child_process';
import console from 'node:console';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { checkout, writeProject } from './project.mjs';

const rounds = Number(process.argv[2] ?? 3);
const typeqom = join(checkout, 'dist/lib/cli/bin.js');
const tsc = join(checkout, 'node_modules/typescript/bin/tsc');

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const remove = (folder) => rmSync(folder, { recursive: true, force: true });

function measure(types) {
  const scratch = mkdtempSync(join(tmpdir(), 'typeqom-bench-'));
  const [cwd, cache] = [join(scratch, 'project'), join(scratch, 'cache')];
  const env = { ...process.env, TYPEQOM_CACHE_DIR: cache };
  const time = (...args) => {
    const start = performance.now();
    execFileSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
    return (performance.now() - start) / 1000;
  };
  const times = { tsc: [], cold: [], warm: [] };
  try {
    writeProject(cwd, types);
    // The three take turns, so that a busy spell slows them alike.
    for (let round = 0; round < rounds; round++) {
      remove(cache);
      remove(join(cwd, 'src/generated'));
      times.tsc.push(time(tsc, '--noEmit'));
      times.cold.push(time(typeqom, 'generate'));
      times.warm.push(time(typeqom, 'generate'));
    }
  } finally {
    remove(scratch);
  }
  return { types, tsc: median(times.tsc), cold: median(times.cold), warm: median(times.warm) };
}

const [small, large] = [100, 1000].map(measure);
console.log(`Median of ${rounds}, wall clock. tsc runs without the generated files.`);
for (const { types, tsc, cold, warm } of [small, large]) {
  const show = (seconds) => `${seconds.toFixed(2)} s (${(seconds / tsc).toFixed(2)}x tsc)`;
  console.log(`${types} types: tsc ${tsc.toFixed(2)} s, cold ${show(cold)}, warm ${show(warm)}`);
}
const growth = (cache) => `${(large[cache] / small[cache]).toFixed(1)}x ${cache}`;
console.log(`Ten times the types cost ${growth('cold')}, ${growth('warm')}.`);
