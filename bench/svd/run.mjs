// Times `typeqom svd` against the XML parser alone, and the chip's start against Node's own.
// Usage: npm run bench:svd [-- file.svd...]
import { execFileSync } from 'node:child_process';
import console from 'node:console';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { syntheticSvd } from './synthetic.mjs';

const ROUNDS = 5;
const checkout = fileURLToPath(new URL('../..', import.meta.url));
const typeqom = join(checkout, 'dist/lib/cli/bin.js');
const PARSE = `const { SAXParser } = require('sax');
new SAXParser(true).write(require('node:fs').readFileSync(process.argv[1], 'utf8')).close();`;

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const remove = (folder) => rmSync(folder, { recursive: true, force: true });

const scratch = mkdtempSync(join(tmpdir(), 'typeqom-bench-'));
const env = { ...process.env, TYPEQOM_CACHE_DIR: join(scratch, 'cache') };
// Loading certificates would slow the peers' start, and so flatter both ratios.
delete env.NODE_EXTRA_CA_CERTS;

function time(args, input) {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: checkout, env, input, timeout: 60_000, stdio: 'pipe' });
  return performance.now() - start;
}

function measure(file) {
  const out = join(scratch, basename(file, '.svd'));
  const start = () =>
    time([typeqom, 'run', join(out, 'index.ts'), '-qtest', 'stdio'], 'readl 0x40000000\n');
  const times = { parser: [], svd: [], node: [], chip: [] };
  // The four take turns, so that a busy spell slows them alike.
  for (let round = 0; round < ROUNDS; round++) {
    remove(out);
    times.parser.push(time(['-e', PARSE, file]));
    times.svd.push(time([typeqom, 'svd', file, '--out', out]));
    // The first start compiles the chip.
    if (round === 0) start();
    times.node.push(time(['-e', '']));
    times.chip.push(start());
  }
  const compare = (ours, peer, label) => {
    const [a, b] = [median(times[ours]), median(times[peer])];
    return `${a.toFixed(0)} ms, ${(a / b).toFixed(1)}x ${label} (${b.toFixed(0)} ms)`;
  };
  console.log(`${basename(file)}, ${(statSync(file).size / 1e6).toFixed(1)} MB`);
  console.log(`  import ${compare('svd', 'parser', 'the XML parser alone')}`);
  console.log(`  start  ${compare('chip', 'node', 'an empty Node program')}`);
}

try {
  const files = process.argv.slice(2).map((file) => resolve(process.env.INIT_CWD ?? '', file));
  if (files.length === 0) {
    files.push(join(scratch, 'synthetic.svd'));
    writeFileSync(files[0], syntheticSvd());
  }
  console.log(`Median of ${ROUNDS}, wall clock, each a whole process.`);
  files.forEach(measure);
} finally {
  remove(scratch);
}
