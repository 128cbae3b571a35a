// Random programs with every shape of control flow: loops that overlap, calls, returns, recursion and
// IT blocks, around instructions of every encoding.
import { integerEncodings } from '../../../lib/cortex-m/decode/encodings';
import { fpuEncodings } from '../../../lib/cortex-m/fpu/encodings';
import type { Random } from '../differential/random';

/** A program is made of cells, and branches go to their starts. */
export const CELLS = 48;
export const CELL_SIZE = 12;
/** The registers that point to the device and to RAM, until an instruction overwrites them. */
export const [DEVICE_POINTER, RAM_POINTER] = [6, 7];

const NOP = 0xbf00;
const ROWS = [...integerEncodings, ...fpuEncodings];

export const branch = (distance: number) => 0xe000 | (((distance - 4) >> 1) & 0x7ff);

export function call(distance: number) {
  const offset = (distance - 4) >> 1;
  return [0xf000 | ((offset >> 11) & 0x7ff), 0xf800 | (offset & 0x7ff)];
}

function cell(random: Random, index: number): number[] {
  const low = () => random.below(6);
  const any = () => {
    const { size, bits, mask } = random.pick(ROWS);
    const opcode = bits | (random.word() & ~mask);
    return size === 2 ? [opcode & 0xffff] : [opcode >>> 16, opcode & 0xffff];
  };
  const compute = () =>
    random.pick([
      0x4000 | (random.below(0x80) << 3) | low(),
      0x1800 | (random.below(0x100) << 3) | low(),
      0x2000 | (random.below(4) << 11) | (low() << 8) | random.below(0x100),
    ]);
  const access = () => {
    const base = random.oneIn(4) ? DEVICE_POINTER : RAM_POINTER;
    const kind = random.pick([0x6000, 0x6800, 0x7000, 0x7800, 0x8000, 0x8800]);
    return kind | (random.below(32) << 6) | (base << 3) | low();
  };
  const simple = () => (random.oneIn(3) ? access() : compute());
  const distance = (cells: number, from: number) =>
    (Math.max(0, Math.min(CELLS - 1, index + cells)) - index) * CELL_SIZE - from;
  const near = (from: number) => distance(random.below(13) - 5, from);
  const anywhere = (from: number) => distance(random.below(2 * CELLS) - CELLS, from);
  const condition = () => random.below(14);
  const it = (mask: number) => 0xbf00 | (condition() << 4) | mask;
  const list = () => 1 + random.below(0x3f);
  const branchIf = () => [compute(), 0xd000 | (condition() << 8) | (((near(2) - 4) >> 1) & 0xff)];

  return random.pick([
    () => [simple(), simple(), simple(), simple()],
    () => [...any(), ...any()],
    () => [simple(), ...any()],
    () => [it(1 + random.below(15)), simple(), ...any(), simple(), simple()],
    () => [it(8), ...random.pick([[branch(near(2))], call(anywhere(2)), [0x4770]])],
    () => [0xb400 | list(), simple(), 0xbc00 | list()],
    () => [random.pick([0xc000, 0xc800]) | (RAM_POINTER << 8) | list()],
    () => [0xb500, ...call(anywhere(2)), random.pick([0xbd00, 0xb001])],
    () => [simple(), ...call(near(2))],
    () => [simple(), random.pick([0x4770, branch(near(2))])],
    branchIf,
    branchIf,
    branchIf,
  ])();
}

/** The halfwords of a program that starts again when it runs off its end. */
export function randomProgram(random: Random): number[] {
  const cells = Array.from({ length: CELLS }, (_, index) => cell(random, index));
  const padded = cells.flatMap((code) => [
    ...code,
    ...Array(CELL_SIZE / 2 - code.length).fill(NOP),
  ]);
  return [...padded, branch(-CELLS * CELL_SIZE)];
}
