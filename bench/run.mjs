// Runs the suites in bench/suites, each in a process of its own, and prints their rows as one table.
//
//   npm run bench                 every suite but the slow ones
//   npm run bench -- casts paths  the suites whose names contain one of these words
//
// A suite is NAME.mjs or NAME/index.mjs; one called NAME.slow runs only when it is named.
import { fork } from 'node:child_process';
import console from 'node:console';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { formatTable } from './harness/table.mjs';

const SUITES = fileURLToPath(new URL('suites', import.meta.url));

function findSuites() {
  return readdirSync(SUITES, { withFileTypes: true }).map((entry) => ({
    name: basename(entry.name, '.mjs'),
    file: join(SUITES, entry.name, entry.isDirectory() ? 'index.mjs' : ''),
  }));
}

function select(suites, words) {
  if (words.length === 0) return suites.filter(({ name }) => !name.endsWith('.slow'));
  const unknown = words.find((word) => !suites.some(({ name }) => name.includes(word)));
  if (unknown !== undefined) {
    const names = suites.map(({ name }) => name).join(', ');
    console.error(`No suite matches '${unknown}'. The suites are: ${names}.`);
    process.exit(2);
  }
  return suites.filter(({ name }) => words.some((word) => name.includes(word)));
}

async function run({ name, file }) {
  console.error(`Running ${name}`);
  // With extra certificates to load, every Node process starts about 100 ms later.
  const { NODE_EXTRA_CA_CERTS, ...env } = process.env;
  const child = fork(file, { env, execArgv: ['--expose-gc'] });
  const rows = [];
  child.on('message', (row) => rows.push(row));
  const [status, signal] = await once(child, 'close');
  if (status !== 0) {
    console.error(`The suite ${name} failed (${signal ?? `status ${status}`}).`);
    process.exitCode = 1;
  }
  return rows;
}

const rows = [];
for (const suite of select(findSuites(), process.argv.slice(2))) rows.push(...(await run(suite)));
console.log(`\n${formatTable(rows)}`);
console.log(`\nNode ${process.version}, ${cpus().length} × ${cpus()[0]?.model ?? 'unknown CPU'}`);
