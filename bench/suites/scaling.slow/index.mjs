// Ten times as much may cost at most twelve times the time and memory, up to a million.
import { execFileSync } from 'node:child_process';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { median, report } from '../../harness/measure.mjs';
import { CASES } from './cases.mjs';

const SAMPLE = fileURLToPath(new URL('sample.mjs', import.meta.url));
const SIZES = [10_000, 100_000, 1_000_000];
const ROUNDS = 3;

function sample(name, size) {
  const args = ['--expose-gc', '--max-old-space-size=8192', SAMPLE, name, String(size)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

// Run by itself, it takes the names of the cases to measure.
const wanted = process.argv.slice(2);
for (const [name, { weighs, isReference }] of Object.entries(CASES)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const rounds = Array.from({ length: ROUNDS }, () => SIZES.map((size) => sample(name, size)));
  const figures = [['time', 'milliseconds', 'ms']];
  if (weighs) figures.push(['memory', 'megabytes', 'MB']);
  for (const [what, key, unit] of figures) {
    const figureAt = (step) => median(rounds.map((round) => round[step][key]));
    for (let step = 1; step < SIZES.length; step++) {
      report({
        row: `${name}: ${what} for ${SIZES[step].toLocaleString('en')}`,
        ours: figureAt(step),
        peer: figureAt(step - 1),
        peerName: 'a tenth as many',
        unit,
        atMost: isReference ? undefined : 12,
      });
    }
  }
}
