// `npm run test:qemu`. `SEED` chooses the programs, and `EACH` how many there are for an encoding.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Project, checkout, outputOf } from '../../cli/project';
import { CORES, imageOf, type Core } from '../../cortex-m/differential/image';
import { caseOf, isKnownToDiffer, programsFor } from '../../cortex-m/differential/programs';
import type { Program } from '../../cortex-m/differential/programs';
import { lineFor, readRecording, recordingFile } from '../../cortex-m/differential/recording';
import { differences, resultsIn } from '../../cortex-m/differential/results';
import { ENGINES, runHere } from '../../cortex-m/differential/run-here';
import { runOnQemu } from '../../cortex-m/differential/run-on-qemu';

const seed = Number(process.env.SEED ?? 1);
const each = Number(process.env.EACH ?? 2);
const RECORDED_SEED = 0;

async function recordOnQemu(core: Core, programs: Program[]) {
  const results = resultsIn(await runOnQemu(core, imageOf(core, programs.map(caseOf))));
  return programs.map((program, index) => lineFor(program, results[index]));
}

function comparablePrograms(core: Core) {
  const programs = programsFor(core, RECORDED_SEED, 1);
  const ours = resultsIn(runHere(core, imageOf(core, programs.map(caseOf)), 'interpreter'));
  return programs.filter((program, index) => !isKnownToDiffer(program, ours[index]));
}

describe.each(CORES)('the %s', (core) => {
  it(`with SEED=${seed}, leaves the registers, flags and memory that QEMU's does`, async () => {
    const programs = programsFor(core, seed, each);
    const cases = programs.map(caseOf);
    const image = imageOf(core, cases);
    const qemus = resultsIn(await runOnQemu(core, image));
    for (const engine of ENGINES) {
      const ours = resultsIn(runHere(core, image, engine)).map((result, index) =>
        isKnownToDiffer(programs[index], result) ? qemus[index] : result,
      );
      expect({ [engine]: differences(cases, ours, qemus).slice(0, 10) }).toEqual({ [engine]: [] });
    }
  });

  it('has a recording that QEMU repeats', async () => {
    if (process.env.UPDATE) {
      const made = await recordOnQemu(core, comparablePrograms(core));
      writeFileSync(recordingFile(core), `${made.join('\n')}\n`);
    }
    const { lines, programs } = readRecording(core);
    expect(await recordOnQemu(core, programs)).toEqual(lines);
  });
});

it('runs its cases with the driver whose source is committed', async () => {
  const driver = join(checkout, 'spec/cortex-m/differential/driver');
  const project = new Project({});
  const flags = '-mcpu=cortex-m4 -mfloat-abi=hard -nostdlib -Wl,-Ttext=0,-e0 -o driver.elf';
  await outputOf(project.exec('arm-none-eabi-gcc', ...flags.split(' '), `${driver}.S`));
  await outputOf(project.exec('arm-none-eabi-objcopy', '-Obinary', 'driver.elf', 'driver.bin'));
  expect(readFileSync(join(project.folder, 'driver.bin'))).toEqual(readFileSync(`${driver}.bin`));
});
