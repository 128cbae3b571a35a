import { readFileSync } from 'node:fs';
import { fpuEncodings } from '../../../lib/cortex-m/fpu/encodings';
import { Decoder } from '../../../lib/cortex-m/ir/decoder';
import { RESULT, imageOf, type Case } from '../differential/image';
import { opcodesIn } from '../differential/instructions';
import { Random } from '../differential/random';
import { hex, resultsIn } from '../differential/results';
import { ENGINES, runHere } from '../differential/run-here';
import { OPENING, RECORDING, checksumOf, recordedCases } from './cases';

const cases = recordedCases();

it('has a recorded case for every encoding', () => {
  const decoder = new Decoder(fpuEncodings, { v7: true, dsp: true, fpu: true });
  const opcodes = cases.flatMap(({ code, float }) => (float ? opcodesIn(code) : []));
  const reached = new Set(opcodes.map((opcode) => decoder.find(opcode | 0, 4)));
  expect(fpuEncodings.filter((row) => !reached.has(row)).map(({ name }) => name)).toEqual([]);
});

describe.each(ENGINES)('the %s', (engine) => {
  const run = (some: Case[]) => resultsIn(runHere('cortex-m4', imageOf('cortex-m4', some), engine));

  it('gives the registers, flags and memory that QEMU gave', () => {
    const recorded = readFileSync(RECORDING, 'utf8').trim().split(/\s+/);
    const ours = run(cases).map(checksumOf);
    expect(ours).toHaveLength(cases.length);
    const wrong = cases.filter((_, index) => ours[index] !== recorded[index]);
    expect(wrong.map(({ code }) => code.map((it) => hex(it, 4)).join(' '))).toEqual([]);
  });

  // Random operands seldom meet these, at which the host's arithmetic would be wrong.
  const [VFMA, VMUL, VADD] = [0xeea0, 0xee20, 0xee30].map((first) => [first, 0x0a81]); // s0, s1, s2
  const VSUB = [0xee30, 0x0ac1];
  it.each([
    ['sees that a tiny minuend is lost', VSUB, 0, [0, 0x80_0000, 0x3f80_0000], 0xbf80_0000, 0x10],
    [
      'rounds a fused sum once',
      VFMA,
      0x10,
      [0x0d80_0000, 0x3f80_0800, 0x3f80_0800],
      0x3f80_1001,
      0x10,
    ],
    ['sees an underflow that rounds up', VMUL, 0x10, [0, 0x80_0000, 0x3f7f_ffff], 0x80_0000, 0x18],
    ['sees an underflow to zero', VMUL, 0x10, [0, 0x80_0000, 0x80_0000], 0, 0x18],
    ['flushes a denormal operand', VADD, 0x100_0010, [0, 0x80_0000, 2], 0x80_0000, 0x100_0090],
  ])('%s', (_, code, fpscr, operands, s0, flags) => {
    const registers = [...operands, ...Array(29).fill(0)];
    const [result] = run([
      { ...new Random(1).case([...OPENING, ...code]), float: { fpscr, registers } },
    ]);
    expect(['s0', 'fpscr'].map((name) => result[RESULT.indexOf(name)])).toEqual([s0, flags]);
  });
});
