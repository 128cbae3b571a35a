// `typeqom generate` beside `tsc --noEmit`, which runs on the project without the generated files.
import { join } from 'node:path';
import { cache, checkout, remove, scratch, timeNode, typeqom } from '../../harness/commands.mjs';
import { report, takeTurns } from '../../harness/measure.mjs';
import { writeProject } from './project.mjs';

async function measure(types) {
  const cwd = join(scratch, `project${types}`);
  writeProject(cwd, types);
  const generate = () => timeNode([typeqom, 'generate'], { cwd });
  function tsc() {
    remove(cache);
    remove(join(cwd, 'src/generated'));
    return timeNode([join(checkout, 'node_modules/typescript/bin/tsc'), '--noEmit'], { cwd });
  }
  const times = await takeTurns({ tsc, cold: generate, warm: generate }, { rounds: 3, warmUp: 0 });
  for (const state of ['cold', 'warm']) {
    const row = `generate ${types} types, ${state}`;
    report({ row, ours: times[state], peer: times.tsc, peerName: 'tsc', unit: 'ms', atMost: 2 });
  }
  return times;
}

const small = await measure(100);
const large = await measure(1000);
for (const state of ['cold', 'warm']) {
  const row = `generate ten times the types, ${state}`;
  report({
    row,
    ours: large[state],
    peer: small[state],
    peerName: '100 types',
    unit: 'ms',
    atMost: 12,
  });
}
