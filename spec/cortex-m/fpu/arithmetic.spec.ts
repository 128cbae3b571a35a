import * as arithmetic from '../../../lib/cortex-m/fpu/arithmetic';
import * as conversions from '../../../lib/cortex-m/fpu/conversions';
import type { Core } from '../../../lib/cortex-m/state/core';
import { WORD_COUNT, Word } from '../../../lib/cortex-m/state/words';

const { add, subtract, multiply, divide, squareRoot, fusedMultiplyAdd, compare } = arithmetic;
const { toInteger, toFixed, fromInteger, fromFixed, toHalf, fromHalf } = conversions;

const [IOC, DZC, OFC, UFC, IXC, IDC] = [1, 2, 4, 8, 0x10, 0x80];
const [NEAREST, UP, DOWN, TO_ZERO] = [0, 1, 2, 3].map((mode) => mode << 22);
const [FZ, DN, AHP] = [1 << 24, 1 << 25, 1 << 26];
const [INFINITY, LARGEST, SMALLEST_NORMAL] = [0x7f80_0000, 0x7f7f_ffff, 0x0080_0000];
const [DEFAULT_NAN, QUIET_NAN, SIGNALLING_NAN] = [0x7fc0_0000, 0xffc0_0123, 0x7f80_0456];

const bits = (value: number) => new Uint32Array(Float32Array.of(value).buffer)[0];
const [ONE, HALF] = [bits(1), bits(0.5)];

/** The result of an operation, and the cumulative flags that it set. */
function run(fpscr: number, operation, ...operands: number[]) {
  const words = new Int32Array(WORD_COUNT);
  words[Word.Fpscr] = fpscr;
  const result = operation({ words } as Core, ...operands.map((operand) => operand | 0));
  return [result >>> 0, words[Word.Fpscr] ^ fpscr];
}

const inEachMode = (operation, ...operands: number[]) =>
  [NEAREST, UP, DOWN, TO_ZERO].map((mode) => run(mode, operation, ...operands)[0]);

it('rounds in the chosen direction, however little is lost', () => {
  expect(inEachMode(add, ONE, 1)).toEqual([ONE, ONE + 1, ONE, ONE]);
  expect(inEachMode(subtract, ONE, 1)).toEqual([ONE, ONE, ONE - 1, ONE - 1]);
  expect(run(NEAREST, add, ONE, 1)).toEqual([ONE, IXC]);
  expect(run(UP, add, ONE, ONE)).toEqual([bits(2), 0]);
});

it('rounds a tie to the even neighbour', () => {
  expect(run(NEAREST, add, ONE, bits(2 ** -24))).toEqual([ONE, IXC]);
  expect(run(NEAREST, add, ONE + 1, bits(2 ** -24))).toEqual([ONE + 2, IXC]);
});

it('rounds a fused multiply-add only once', () => {
  const root = bits(1 + 2 ** -12); // Its square is a tie.
  const below = bits(1 + 2 ** -11);
  expect(run(NEAREST, fusedMultiplyAdd, 0, root, root)).toEqual([below, IXC]);
  expect(run(NEAREST, fusedMultiplyAdd, bits(2 ** -100), root, root)).toEqual([below + 1, IXC]);
});

it('gives -0 for a sum that cancels only when it rounds down', () => {
  expect(inEachMode(subtract, ONE, ONE)).toEqual([0, 0, bits(-0), 0]);
});

it('overflows to infinity only in a mode that leads there', () => {
  expect(inEachMode(add, LARGEST, LARGEST)).toEqual([INFINITY, INFINITY, LARGEST, LARGEST]);
  expect(run(DOWN, add, LARGEST, LARGEST)).toEqual([LARGEST, OFC | IXC]);
});

it('underflows when an inexact result is tiny before rounding', () => {
  expect(run(NEAREST, multiply, SMALLEST_NORMAL, HALF)).toEqual([SMALLEST_NORMAL / 2, 0]);
  expect(run(NEAREST, multiply, SMALLEST_NORMAL, ONE - 1)).toEqual([SMALLEST_NORMAL, UFC | IXC]);
});

it('flushes denormal operands and tiny results to zero, which is not inexact', () => {
  expect(run(FZ, add, ONE, 1)).toEqual([ONE, IDC]);
  expect(run(FZ, multiply, SMALLEST_NORMAL, ONE - 1)).toEqual([0, UFC]);
  expect(run(FZ, divide, ONE, 1)).toEqual([INFINITY, IDC | DZC]);
});

it('passes on a signalling NaN before a quiet one, unless the default NaN is asked for', () => {
  expect(run(0, add, QUIET_NAN, SIGNALLING_NAN)).toEqual([0x7fc0_0456, IOC]);
  expect(run(0, subtract, ONE, QUIET_NAN)).toEqual([QUIET_NAN, 0]);
  expect(run(DN, subtract, ONE, QUIET_NAN)).toEqual([DEFAULT_NAN, 0]);
});

it('gives the default NaN for an operation that has no meaning', () => {
  expect(run(0, divide, 0, 0)).toEqual([DEFAULT_NAN, IOC]);
  expect(run(0, squareRoot, bits(-1))).toEqual([DEFAULT_NAN, IOC]);
  expect(run(0, fusedMultiplyAdd, QUIET_NAN, 0, INFINITY)).toEqual([DEFAULT_NAN, IOC]);
});

it('finds a quiet NaN invalid only in the comparison that refuses it', () => {
  expect(run(0, compare, ONE, QUIET_NAN, 0)).toEqual([0x3000_0000, 0]);
  expect(run(0, compare, ONE, QUIET_NAN, 1)).toEqual([0x3000_0000, IOC]);
});

it('saturates an integer, which is then invalid and not inexact', () => {
  expect(run(0, toInteger, bits(2 ** 31), 1)).toEqual([0x7fff_ffff, IOC]);
  expect(run(0, toInteger, bits(-0.25), 0)).toEqual([0, IXC]);
  expect(run(DOWN, toInteger, bits(-0.25), 0)).toEqual([0, IOC]);
  expect(run(0, toFixed, bits(-200.1), 1, 16, 8)).toEqual([0xffff_8000, IOC]);
  expect(run(0, toInteger, QUIET_NAN, 1)).toEqual([0, IOC]);
});

it('obeys the rounding mode for integers, and not for fixed point', () => {
  expect(run(UP, fromInteger, 2 ** 24 + 1, 1)).toEqual([bits(2 ** 24 + 2), IXC]);
  expect(run(UP, fromFixed, 2 ** 24 + 1, 1, 24)).toEqual([ONE, IXC]);
  expect(inEachMode(toInteger, bits(2.5), 1)).toEqual([2, 3, 2, 2]);
  expect(inEachMode(toFixed, bits(2.75), 1, 32, 1)).toEqual([5, 5, 5, 5]);
});

it('converts each half to a single and back, but for quieting NaNs', () => {
  const changed = (fpscr: number) =>
    Array.from({ length: 0x1_0000 }, (_, half) => half).filter(
      (half) => run(fpscr, toHalf, run(fpscr, fromHalf, half)[0])[0] !== half,
    );
  expect(changed(AHP | FZ)).toEqual([]);
  expect(changed(0).map((half) => half & 0x7e00)).toEqual(Array(2 * 511).fill(0x7c00));
});

it('has larger numbers and no infinity in the alternative half format', () => {
  expect(run(0, toHalf, bits(65536))).toEqual([0x7c00, OFC | IXC]);
  expect(run(AHP, toHalf, bits(65536))).toEqual([0x7c00, 0]);
  expect(run(AHP, toHalf, INFINITY)).toEqual([0x7fff, IOC]);
  expect(run(AHP, toHalf, QUIET_NAN)).toEqual([0x8000, IOC]);
});
