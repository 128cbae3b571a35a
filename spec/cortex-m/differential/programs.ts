// The seeded programs that check the integer instructions.
import { integerEncodings } from '../../../lib/cortex-m/decode/encodings';
import type { Encoding } from '../../../lib/cortex-m/ir/encoding';
import { CCR_DIV_0_TRP, CCR_UNALIGN_TRP, Word } from '../../../lib/cortex-m/state/words';
import { RESULT, SCRATCH, type Case, type Core } from './image';
import { InstructionSet, draw, opcodesIn, until } from './instructions';
import { Random, halfwords } from './random';
import type { Result } from './results';
import { Sequences } from './sequences';

/** A case, in the few numbers that a recording keeps. The seed gives its registers and flags. */
export interface Program {
  seed: number;
  sandboxed: boolean;
  code: number[];
}

export function caseOf({ seed, sandboxed, code }: Program): Case {
  const random = new Random(seed);
  const { registers, flags } = random.case(code);
  const address = () => SCRATCH + 0x40 + (random.below(0x80) & (random.oneIn(6) ? ~0 : ~3));
  const nearby = (value: number) => random.pick([value, address(), address(), random.below(16)]);
  return {
    code,
    flags,
    sandboxed,
    registers: sandboxed && random.oneIn(2) ? registers.map(nearby) : registers,
    ccr: random.oneIn(8) ? random.pick([CCR_DIV_0_TRP, CCR_UNALIGN_TRP]) : 0,
  };
}

/** On QEMU too, nothing would wake the CPU from these. */
export const sleeps = (row?: Encoding) => /^WF[EI]/.test(row?.name ?? '');
/** The semihosting call, and a HLT of another profile that only QEMU takes for one. */
const LEFT_OUT = [0xbeab, 0xbabc];

const targetsOf = (set: InstructionSet, opcode: number) =>
  set
    .statementsOf(opcode)
    .flatMap((it) => (it.kind === 'branch' && typeof it.target === 'number' ? [it.target] : []));

/** Whether an instruction can run by itself. With no MPU to stop it, it must not stray. */
export function ends(set: InstructionSet, opcode: number) {
  if (opcodesIn(halfwords(opcode))[0] !== opcode) return false;
  if (sleeps(set.rowOf(opcode)) || LEFT_OUT.includes(opcode)) return false;
  if (set.features.v7) return !targetsOf(set, opcode).some((to) => to === 0xfe || to === 0x100);
  const isMsrOfStack = /^f3[89].8.0[89]$/.test(opcode.toString(16));
  const strays = set
    .statementsOf(opcode)
    .some(
      (it) =>
        ['load', 'store', 'branch'].includes(it.kind) || (it.kind === 'set' && it.word === Word.Sp),
    );
  return !strays && !isMsrOfStack;
}

/**
 * For each encoding, `each` times: an instruction by itself, one that differs from such in a bit,
 * and a sequence. The encodings of the other cores are there too, since they must be undefined.
 */
export function programsFor(core: Core, seed: number, each: number): Program[] {
  const random = new Random(seed);
  const set = new InstructionSet(core);
  const sequences = new Sequences(set, random);
  const sandboxed = set.features.v7;
  const rows = Array.from({ length: each }, () => integerEncodings).flat();

  const alone = (opcode: number, mayBeConditional: boolean): Program[] => {
    if (!ends(set, opcode)) return [];
    // QEMU ends an IT block at a direct branch that is not its last instruction, and we do not.
    const mask = targetsOf(set, opcode).length > 0 ? 8 : random.pick([4, 8, 12]);
    const it = mayBeConditional && random.oneIn(4) ? [0xbf00 | (random.below(14) << 4) | mask] : [];
    return [{ seed: random.word(), sandboxed, code: [...it, ...halfwords(opcode)] }];
  };
  const exact = (row: Encoding) =>
    until(
      () => draw(random, row),
      (drawn) => !set.rows.includes(row) || set.rowOf(drawn) === row,
    );
  const near = (row: Encoding) => (draw(random, row) ^ (1 << random.below(row.size * 8))) >>> 0;

  return [
    ...rows.map(() => ({ seed: random.word(), sandboxed: false, code: sequences.program() })),
    ...rows.flatMap((row) => [...alone(exact(row), false), ...alone(near(row), true)]),
  ];
}

const [PC, CFSR, MMFAR] = ['pc', 'cfsr', 'mmfar'].map((name) => RESULT.indexOf(name));
const INVSTATE = 1 << 17;

/** Whether our result is one of those where the docs say that QEMU's may differ. */
export function isKnownToDiffer({ sandboxed }: Program, ours: Result) {
  // QEMU asks the MPU only about the first byte of an access that lies within one of its pages.
  const mayStraddle = sandboxed && [SCRATCH + 0x100, (ours[PC] | 31) + 1].includes(ours[MMFAR]);
  return mayStraddle || (ours[CFSR] === INVSTATE && ours[PC] % 4 === 2);
}
