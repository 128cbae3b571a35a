// A recording has a line for each program: a checksum of QEMU's result, the seed, `S` if it is
// sandboxed or else `-`, and the code. `UPDATE=1 npm run test:qemu` makes the recordings again.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Core } from './image';
import type { Program } from './programs';
import { hex, type Result } from './results';

export const recordingFile = (core: Core) => join(__dirname, 'recordings', `${core}.txt`);

export function lineFor({ seed, sandboxed, code }: Program, result?: Result) {
  const checksum = result && createHash('sha256').update(result).digest('hex').slice(0, 8);
  return [checksum, hex(seed), sandboxed ? 'S' : '-', ...code.map((it) => hex(it, 4))].join(' ');
}

export function readRecording(core: Core) {
  const lines = readFileSync(recordingFile(core), 'utf8').trim().split(/\r?\n/);
  const programs = lines.map((line): Program => {
    const [, seed, sandboxed, ...code] = line.split(' ');
    return {
      seed: parseInt(seed, 16),
      sandboxed: sandboxed === 'S',
      code: code.map((it) => parseInt(it, 16)),
    };
  });
  return { lines, programs };
}
