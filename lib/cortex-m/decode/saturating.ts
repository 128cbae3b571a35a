// Instructions that saturate, and note it in the Q flag.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Value } from '../ir/value';
import {
  ASR,
  DSP,
  LSL,
  V7,
  joinLanes,
  lane,
  overflowed,
  saturate,
  setQ,
  shiftByImmediate,
} from './operands';

/** The field `sat_imm` holds the width of an unsigned result, and one less for a signed one. */
function saturateQ(b: Builder, x: Value, satImm: number, signed: boolean): Value {
  const result = saturate(x, signed ? satImm + 1 : satImm, signed);
  setQ(b, result.ne(x));
  return result;
}

const toWidth = (name: string, u: '0' | '1'): Encoding[] => [
  encoding(
    `${name}16`,
    `11110 0 11 ${u}010 nnnn 0 000 dddd 00 0 wwwww`,
    (b, { n, d, w }) => {
      const x = b.register(n);
      const half = (index: number): Value => saturateQ(b, lane(x, 16, index, true), w, u === '0');
      b.setRegister(d, joinLanes(16, half));
    },
    DSP,
  ),
  encoding(
    name,
    `11110 0 11 ${u}0 t 0 nnnn 0 iii dddd ii 0 wwwww`,
    (b, { t, n, i, d, w }) => {
      const { value } = shiftByImmediate(b, b.register(n), t === 1 ? ASR : LSL, i);
      b.setRegister(d, saturateQ(b, b.value(value), w, u === '0'));
    },
    V7,
  ),
];

/** `SignedSatQ(x + y, 32)`, or the same of `x - y`. */
function saturatingSum(b: Builder, x: Value, y: Value, subtract = false): Value {
  const result = subtract ? x.sub(y) : x.add(y);
  const saturated = overflowed(x, subtract ? y.not() : y, result);
  setQ(b, saturated);
  return saturated.select(x.asr(31).xor(0x7fff_ffff), result);
}

export const saturating: readonly Encoding[] = [
  ...toWidth('SSAT', '0'),
  ...toWidth('USAT', '1'),
  encoding(
    'QADD, QDADD, QSUB, QDSUB',
    // The bit `s` subtracts, and `t` takes Rn twice.
    '11111 010 1000 nnnn 1111 dddd 10 s t mmmm',
    (b, { n, d, s, t, m }) => {
      const y = b.register(n);
      const operand = t === 1 ? saturatingSum(b, y, y) : y;
      b.setRegister(d, saturatingSum(b, b.register(m), operand, s === 1));
    },
    DSP,
  ),
];
