// The instructions that compute on the FPU's registers. A register's number has four high bits
// (`d`, `m`) and a low one (`D`, `M`), which stands before them in the instruction.

import type { Builder } from '../ir/builder';
import type { Encoding } from '../ir/encoding';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';
import { fromFixed, fromHalf, fromInteger, toHalf, toInteger } from './conversions';
import {
  add,
  compare,
  divide,
  fromWord,
  fusedMultiplyAdd,
  multiply,
  squareRoot,
  subtract,
  toFixed,
} from './fast-paths';
import { CONDITION_FLAGS } from './fpscr';
import { fpEncoding, setSingle, single } from './instruction';
import { MAGNITUDE, SIGN } from './rounding';

type Bit = 0 | 1;

/** `FPNeg`, which changes the sign of a NaN too. */
const negate = (bits: Value): Value => bits.xor(SIGN);

/** An instruction with two sources. `compute` is given the destination's old value too. */
function threeRegisters(
  name: string,
  opc1: `${Bit}D${Bit}${Bit}`,
  op: Bit,
  compute: (b: Builder, n: Value, m: Value, d: Value) => Value,
): Encoding {
  return fpEncoding(
    name,
    `1110 1110 ${opc1} nnnn dddd 1010 n${op}M0 mmmm`,
    (b, { d, D, n, m, M }) => {
      const target = 2 * d + D;
      setSingle(b, target, compute(b, single(b, n), single(b, 2 * m + M), single(b, target)));
    },
  );
}

/** An instruction with one source. `compute` gives undefined if it has no result for a register. */
function twoRegisters(
  name: string,
  opc2: `${Bit}${Bit}${Bit}${Bit}`,
  op: Bit,
  compute: (b: Builder, m: Value, d: Value) => Value | void,
): Encoding {
  return fpEncoding(name, `1110 1110 1D11 ${opc2} dddd 1010 ${op}1M0 mmmm`, (b, { d, D, m, M }) => {
    const result = compute(b, single(b, 2 * m + M), single(b, 2 * d + D));
    if (result) setSingle(b, 2 * d + D, result);
  });
}

function setConditionFlags(b: Builder, x: Value, y: Input, refusesNan: number): void {
  const flags = compare(b, x, b.value(y), refusesNan);
  b.set(Word.Fpscr, b.get(Word.Fpscr).and(~CONDITION_FLAGS).or(flags));
}

/** `VFPExpandImm`: a sign, three bits of exponent and four of fraction. */
const expandImmediate = (imm8: number): number =>
  ((imm8 & 0x80) << 24) | (imm8 & 0x40 ? 0x3e00_0000 : 0x4000_0000) | ((imm8 & 0x3f) << 19);

export const dataProcessing: readonly Encoding[] = [
  threeRegisters('VADD', '0D11', 0, add),
  threeRegisters('VSUB', '0D11', 1, subtract),
  threeRegisters('VMUL', '0D10', 0, multiply),
  threeRegisters('VNMUL', '0D10', 1, (b, n, m) => negate(multiply(b, n, m))),
  threeRegisters('VDIV', '1D00', 0, divide),
  threeRegisters('VMLA', '0D00', 0, (b, n, m, d) => add(b, d, multiply(b, n, m))),
  threeRegisters('VMLS', '0D00', 1, (b, n, m, d) => add(b, d, negate(multiply(b, n, m)))),
  threeRegisters('VNMLS', '0D01', 0, (b, n, m, d) => add(b, negate(d), multiply(b, n, m))),
  threeRegisters('VNMLA', '0D01', 1, (b, n, m, d) => add(b, negate(d), negate(multiply(b, n, m)))),
  threeRegisters('VFMA', '1D10', 0, (b, n, m, d) => fusedMultiplyAdd(b, d, n, m)),
  threeRegisters('VFMS', '1D10', 1, (b, n, m, d) => fusedMultiplyAdd(b, d, negate(n), m)),
  threeRegisters('VFNMS', '1D01', 0, (b, n, m, d) => fusedMultiplyAdd(b, negate(d), n, m)),
  threeRegisters('VFNMA', '1D01', 1, (b, n, m, d) => fusedMultiplyAdd(b, negate(d), negate(n), m)),

  fpEncoding('VMOV (immediate)', '1110 1110 1D11 iiii dddd 1010 0000 iiii', (b, { d, D, i }) =>
    setSingle(b, 2 * d + D, expandImmediate(i)),
  ),
  twoRegisters('VMOV (register)', '0000', 0, (_, m) => m),
  twoRegisters('VABS', '0000', 1, (_, m) => m.and(MAGNITUDE)),
  twoRegisters('VNEG', '0001', 0, (_, m) => negate(m)),
  twoRegisters('VSQRT', '0001', 1, squareRoot),

  twoRegisters('VCMP', '0100', 0, (b, m, d) => setConditionFlags(b, d, m, 0)),
  twoRegisters('VCMPE', '0100', 1, (b, m, d) => setConditionFlags(b, d, m, 1)),
  fpEncoding(
    'VCMP, VCMPE (with zero)',
    '1110 1110 1D11 0101 dddd 1010 E100 0000',
    (b, { d, D, E }) => setConditionFlags(b, single(b, 2 * d + D), 0, E),
  ),

  twoRegisters('VCVTB.F32.F16', '0010', 0, (b, m) => b.compute(fromHalf, m)),
  twoRegisters('VCVTT.F32.F16', '0010', 1, (b, m) => b.compute(fromHalf, m.lsr(16))),
  twoRegisters('VCVTB.F16.F32', '0011', 0, (b, m, d) => d.and(~0xffff).or(b.compute(toHalf, m))),
  twoRegisters('VCVTT.F16.F32', '0011', 1, (b, m, d) =>
    d.and(0xffff).or(b.compute(toHalf, m).shl(16)),
  ),

  twoRegisters('VCVT.F32.U32', '1000', 0, (b, m) => fromWord(b, fromInteger, m, 0, 0)),
  twoRegisters('VCVT.F32.S32', '1000', 1, (b, m) => fromWord(b, fromInteger, m, 1, 0)),
  twoRegisters('VCVTR.U32.F32', '1100', 0, (b, m) => b.compute(toInteger, m, 0)),
  twoRegisters('VCVTR.S32.F32', '1101', 0, (b, m) => b.compute(toInteger, m, 1)),
  twoRegisters('VCVT.U32.F32', '1100', 1, (b, m) => toFixed(b, m, 0, 32, 0)),
  twoRegisters('VCVT.S32.F32', '1101', 1, (b, m) => toFixed(b, m, 1, 32, 0)),

  // The immediate counts the bits before the point.
  fpEncoding(
    'VCVT (from fixed point)',
    '1110 1110 1D11 101U dddd 1010 x1I0 iiii',
    (b, { d, D, U, x, i, I }) => {
      const size = x ? 32 : 16;
      const source = single(b, 2 * d + D);
      const word = U ? source.bits(size - 1, 0) : source.signedBits(size - 1);
      setSingle(b, 2 * d + D, fromWord(b, fromFixed, word, 1 - U, size - (2 * i + I)));
    },
  ),
  fpEncoding(
    'VCVT (to fixed point)',
    '1110 1110 1D11 111U dddd 1010 x1I0 iiii',
    (b, { d, D, U, x, i, I }) => {
      const size = x ? 32 : 16;
      setSingle(b, 2 * d + D, toFixed(b, single(b, 2 * d + D), 1 - U, size, size - (2 * i + I)));
    },
  ),
];
