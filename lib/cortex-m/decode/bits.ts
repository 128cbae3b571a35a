// Instructions that extend, reverse, count, insert, extract and pack bits.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Value } from '../ir/value';
import { Word } from '../state/words';
import { ASR, DSP, DSP_ON_M3_TOO, LSL, V7, joinLanes, lane, shiftByImmediate } from './operands';

type Unary = (x: Value) => Value;

/** Swaps each group of bits in `mask` with the group `distance` above it. */
const swap = (x: Value, mask: number, distance: number): Value =>
  x.and(mask).shl(distance).or(x.lsr(distance).and(mask));

const rev16: Unary = (x) => swap(x, 0x00ff_00ff, 8);
const rev: Unary = (x) => rev16(x).ror(16);
const revsh: Unary = (x) => rev16(x).signedBits(15);
const rbit: Unary = (x) => rev(swap(swap(swap(x, 0x5555_5555, 1), 0x3333_3333, 2), 0xf0f_0f0f, 4));
const sxth: Unary = (x) => x.signedBits(15);
const sxtb: Unary = (x) => x.signedBits(7);
const uxth: Unary = (x) => x.bits(15, 0);
const uxtb: Unary = (x) => x.bits(7, 0);

const narrow = (name: string, op: `${0 | 1}010 ${0 | 1}${0 | 1}`, unary: Unary): Encoding =>
  encoding(name, `1011 ${op} mmm ddd`, (b, { m, d }) => b.setRegister(d, unary(b.register(m))));

/** The manual has Rm twice, and wants both to be equal. QEMU reads the second. */
const wide = (name: string, op1: '01' | '11', op2: `${0 | 1}${0 | 1}`, unary: Unary): Encoding =>
  encoding(
    name,
    `11111 010 10 ${op1} ---- 1111 dddd 10 ${op2} mmmm`,
    (b, { d, m }) => b.setRegister(d, unary(b.register(m))),
    V7,
  );

/** An extension of a rotated register, and its DSP form, which adds the result to Rn. */
const extension = (name: string, op: `${0 | 1}0${0 | 1}`, extend: Unary): Encoding[] => [
  encoding(
    `${name} T2`,
    `11111 010 0 ${op} 1111 1111 dddd 10 rr mmmm`,
    (b, { d, r, m }) => b.setRegister(d, extend(b.register(m).ror(r * 8))),
    V7,
  ),
  encoding(
    name.replace('XT', 'XTA'),
    `11111 010 0 ${op} nnnn 1111 dddd 10 rr mmmm`,
    (b, { n, d, r, m }) => b.setRegister(d, extend(b.register(m).ror(r * 8)).add(b.register(n))),
    DSP_ON_M3_TOO,
  ),
];

const dualExtension = (name: string, op: '010' | '011', signed: boolean): Encoding =>
  encoding(
    name,
    `11111 010 0 ${op} nnnn 1111 dddd 10 rr mmmm`,
    (b, { n, d, r, m }) => {
      const bytes = b.register(m).ror(r * 8);
      const halves = n === Word.Pc ? b.value(0) : b.register(n);
      const sum = (half: number): Value =>
        lane(bytes, 8, half * 2, signed).add(halves.lsr(half * 16));
      b.setRegister(d, joinLanes(16, sum));
    },
    DSP,
  );

const extract = (name: string, u: '0' | '1'): Encoding =>
  encoding(
    name,
    `11110 0 11 ${u}100 nnnn 0 lll dddd ll 0 wwwww`,
    (b, { n, l, d, w }) => {
      const x = b.register(n);
      b.setRegister(d, u === '1' ? x.bits(l + w, l) : x.signedBits(l + w, l));
    },
    { ...V7, unless: ({ l, w }) => l + w > 31 },
  );

/** Takes the bits in `mask` from `x`, and the others from `y`. */
const merge = (mask: number, x: Value, y: Value): Value => x.and(mask).or(y.and(~mask));

function pack(b: Builder, n: number, m: number, top: boolean, imm5: number): Value {
  const { value } = shiftByImmediate(b, b.register(m), top ? ASR : LSL, imm5);
  return merge(top ? ~0xffff : 0xffff, b.register(n), b.value(value));
}

export const bitOperations: readonly Encoding[] = [
  narrow('SXTH T1', '0010 00', sxth),
  narrow('SXTB T1', '0010 01', sxtb),
  narrow('UXTH T1', '0010 10', uxth),
  narrow('UXTB T1', '0010 11', uxtb),
  narrow('REV T1', '1010 00', rev),
  narrow('REV16 T1', '1010 01', rev16),
  narrow('REVSH T1', '1010 11', revsh),

  wide('REV T2', '01', '00', rev),
  wide('REV16 T2', '01', '01', rev16),
  wide('RBIT', '01', '10', rbit),
  wide('REVSH T2', '01', '11', revsh),
  wide('CLZ', '11', '00', (x) => x.apply('clz')),

  ...extension('SXTH', '000', sxth),
  ...extension('UXTH', '001', uxth),
  dualExtension('SXTAB16, SXTB16', '010', true),
  dualExtension('UXTAB16, UXTB16', '011', false),
  ...extension('SXTB', '100', sxtb),
  ...extension('UXTB', '101', uxtb),

  extract('SBFX', '0'),
  extract('UBFX', '1'),
  encoding(
    'BFI, BFC',
    '11110 0 11 0110 nnnn 0 lll dddd ll 0 hhhhh',
    (b, { n, l, d, h }) => {
      const field = n === Word.Pc ? b.value(0) : b.register(n).shl(l);
      b.setRegister(d, merge(2 ** (h + 1) - 2 ** l, field, b.register(d)));
    },
    { ...V7, unless: ({ l, h }) => h < l },
  ),
  encoding(
    'PKHBT, PKHTB',
    '11101 01 0110 0 nnnn 0 iii dddd ii t 0 mmmm',
    (b, { n, i, d, t, m }) => b.setRegister(d, pack(b, n, m, t === 1, i)),
    DSP,
  ),
];
