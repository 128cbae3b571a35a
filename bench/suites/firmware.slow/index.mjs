// Firmware on our Cortex-M beside qemu-system-arm: the same image, and the time of the whole process.
// FIRMWARE=calls,float picks programs, and SCALE=0.1 makes each do a tenth of its work.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { checkout, timeNode, typeqom } from '../../harness/commands.mjs';
import { compare } from '../../harness/measure.mjs';
import { hasCompiler, rawImage, semihostedImage } from './images.mjs';

const { FIRMWARE, SCALE = 1, QEMU = 'qemu-system-arm' } = process.env;
const OURS = [process.execPath, typeqom, 'run', join(checkout, 'samples/mps2/index.ts')];
const RP2040JS = fileURLToPath(new URL('rp2040js.mjs', import.meta.url));
const TURNS = { rounds: 3, warmUp: 0 };

const WORK = [
  { row: 'integer loops', program: 'loops', rounds: 1_500_000, atMost: 1.5 },
  { row: 'calls', program: 'calls', rounds: 100_000, atMost: 1.5 },
  { row: 'memory', program: 'memory', rounds: 10_000, atMost: 1.5 },
  { row: '64-bit arithmetic', program: 'wide', rounds: 2_500_000, atMost: 1.5 },
  { row: 'floating point', program: 'float', core: 'm4', rounds: 30_000, atMost: 1 },
  { row: 'register accesses', program: 'registers', rounds: 10_000_000, atMost: 0.5 },
  { row: 'interrupts', program: 'interrupts', rounds: 1_000_000, atMost: 0.5 },
  { row: 'context switches', program: 'switches', rounds: 1_000_000, atMost: 0.5 },
]
  .filter(({ program }) => FIRMWARE?.split(',').includes(program) ?? true)
  .map((work) => ({ core: 'm3', ...work, rounds: Math.ceil(work.rounds * SCALE) }));

const hasQemu = spawnSync(QEMU, ['--version']).status === 0;

/** Builds an image. The result runs it on an emulator, checks its output, and gives the milliseconds. */
function runnerOf(work) {
  const board = work.core === 'm4' ? 'mps2-an386' : 'mps2-an385';
  const options = ['-M', board, '-nographic', '-semihosting', '-kernel', semihostedImage(work)];
  let expected;
  return ([command, ...args]) => {
    const start = performance.now();
    const result = spawnSync(command, [...args, ...options], { timeout: 300_000 });
    const elapsed = performance.now() - start;
    const output = `${result.stdout}${result.stderr}`;
    if (result.status !== 0 || output !== (expected ??= output)) {
      const outcome = `ended with ${result.signal ?? result.status} and printed ${output}`;
      throw new Error(`${work.program} on ${command} ${outcome}. The first run gave ${expected}.`);
    }
    return elapsed;
  };
}

async function besideQemu(work) {
  const run = runnerOf(work);
  const contenders = { ours: () => run(OURS), peer: hasQemu ? () => run([QEMU]) : undefined };
  const row = { row: `firmware: ${work.row}`, atMost: work.atMost, unit: 'ms', peerName: 'QEMU' };
  await compare({ ...row, ...contenders, ...TURNS });
}

/** rp2040js is an interpreter for the M0, so it gets fewer rounds, and the row is for each round. */
async function besideRp2040js(loops) {
  const work = { ...loops, core: 'm0' };
  const run = runnerOf(work);
  const fewer = Math.ceil(work.rounds / 300);
  const args = [RP2040JS, rawImage(work), `${fewer}`];
  await compare({
    row: 'firmware: a round of integer loops, for the M0',
    peerName: 'rp2040js',
    ours: () => (run(OURS) * 1e6) / work.rounds,
    peer: () => (timeNode(args) * 1e6) / fewer,
    ...TURNS,
  });
}

if (!hasCompiler) throw new Error('Install gcc-arm-none-eabi and picolibc-arm-none-eabi.');
// The first start fills the compile cache, and is not timed.
runnerOf({ program: 'loops', core: 'm3', rounds: 1 })(OURS);
for (const work of WORK) await besideQemu(work);
for (const work of WORK) if (work.program === 'loops') await besideRp2040js(work);
