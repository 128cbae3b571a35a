import { CORES, imageOf } from '../differential/image';
import { InstructionSet, opcodesIn } from '../differential/instructions';
import { caseOf, sleeps } from '../differential/programs';
import { lineFor, readRecording } from '../differential/recording';
import { resultsIn } from '../differential/results';
import { ENGINES, runHere } from '../differential/run-here';

describe.each(CORES)('the %s', (core) => {
  const { lines, programs } = readRecording(core);

  it.each(ENGINES)(
    "leaves the registers, flags and memory that QEMU's did, by the %s",
    (engine) => {
      const results = resultsIn(runHere(core, imageOf(core, programs.map(caseOf)), engine));
      const wrong = lines.filter(
        (line, index) => line !== lineFor(programs[index], results[index]),
      );
      expect(wrong).toEqual([]);
    },
  );

  it('reaches each of its encodings there, but for those that sleep', () => {
    const set = new InstructionSet(core);
    // A program's first instruction is sure to run. Without an MPU, accesses and branches need a
    // sequence around them.
    const opcodes = programs.flatMap(({ code }) =>
      opcodesIn(code).slice(0, set.features.v7 ? 1 : undefined),
    );
    const reached = new Set(opcodes.map((opcode) => set.rowOf(opcode)));
    const missed = set.rows.filter((row) => !reached.has(row) && !sleeps(row));
    expect(missed.map(({ name }) => name)).toEqual([]);
  });
});
