// Measures one case at one size. It has a process to itself, since no sample may inherit a big heap.
import console from 'node:console';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { heapUsed, sink } from '../../harness/measure.mjs';
import { CASES } from './cases.mjs';

const WARM_UP_SIZE = 5000;

const [name, size] = process.argv.slice(2);
const { prepare } = CASES[name];
// In a function, so that no register of this frame keeps what it made.
const warmUp = () => void prepare(WARM_UP_SIZE)();
for (let round = 0; round < 4; round++) warmUp();

const work = prepare(Number(size));
const before = heapUsed();
const start = performance.now();
sink.value = work();
// A small run fits in the young generation. This has it pay to keep its objects, as a big one must.
globalThis.gc({ type: 'minor' });
globalThis.gc({ type: 'minor' });
const milliseconds = performance.now() - start;
console.log(JSON.stringify({ milliseconds, megabytes: (heapUsed() - before) / 1e6 }));
