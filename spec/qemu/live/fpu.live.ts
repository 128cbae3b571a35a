// SEED=7 CASES=8000 tries other cases, and UPDATE=1 makes the recording again.
import { readFileSync, writeFileSync } from 'node:fs';
import { imageOf } from '../../cortex-m/differential/image';
import { differences, resultsIn } from '../../cortex-m/differential/results';
import { ENGINES, runHere } from '../../cortex-m/differential/run-here';
import { runOnQemu } from '../../cortex-m/differential/run-on-qemu';
import { RECORDING, checksumOf, floatCases, recordedCases } from '../../cortex-m/fpu/cases';

const CORE = 'cortex-m4';
const { SEED = 2, CASES = 1500, UPDATE } = process.env;

it.each(ENGINES)(
  'computes as the FPU of QEMU does, with the %s',
  async (engine) => {
    const cases = floatCases(Number(SEED), Number(CASES));
    const image = imageOf(CORE, cases);
    const qemus = resultsIn(await runOnQemu(CORE, image));
    const ours = resultsIn(runHere(CORE, image, engine));
    expect(differences(cases, ours, qemus).slice(0, 5)).toEqual([]);
  },
  300_000,
);

it("has a recording of the FPU's cases that QEMU still gives", async () => {
  const checksums = resultsIn(await runOnQemu(CORE, imageOf(CORE, recordedCases()))).map(
    checksumOf,
  );
  if (UPDATE)
    writeFileSync(
      RECORDING,
      checksums.map((it, index) => it + (index % 10 === 9 ? '\n' : ' ')).join(''),
    );
  expect(readFileSync(RECORDING, 'utf8').trim().split(/\s+/)).toEqual(checksums);
});
