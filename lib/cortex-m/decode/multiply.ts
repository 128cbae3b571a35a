// The 32-bit multiplications and divisions. Where Ra is r15, nothing is accumulated.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Input, Value } from '../ir/value';
import { CCR_DIV_0_TRP, Word } from '../state/words';
import { DSP, DSP_ON_M3_TOO, V7, lane, overflowed, setQ } from './operands';

/** A 64-bit number. */
type Long = readonly [low: Value, high: Value];

const widen = (x: Value): Long => [x, x.asr(31)];

function product(b: Builder, n: number, y: Value, signed: boolean): Long {
  const x = b.register(n);
  return [x.mul(y), x.apply(signed ? 'mulHighSigned' : 'mulHighUnsigned', y)];
}

function plus([low, high]: Long, [otherLow, otherHigh]: readonly [Input, Input]): Long {
  const sum = low.add(otherLow);
  return [sum, high.add(otherHigh).add(sum.ltUnsigned(low))];
}

const negate = ([low, high]: Long): Long => plus([low.not(), high.not()], [1, 0]);

function setLong(b: Builder, l: number, h: number, [low, high]: Long): void {
  // Nothing runs after a write to the PC, so that comes last. If both are the same, RdHi wins.
  if (l !== Word.Pc) b.setRegister(l, low);
  b.setRegister(h, high);
  if (l === Word.Pc && h !== l) b.setRegister(l, low);
}

function accumulateLong(b: Builder, l: number, h: number, addend: Long): void {
  setLong(b, l, h, plus(addend, [b.register(l), b.register(h)]));
}

/** Writes `x + R[a]`, and sets Q if that overflows. */
function accumulateQ(b: Builder, d: number, a: number, x: Value): void {
  if (a === Word.Pc) return b.setRegister(d, x);
  const y = b.register(a);
  const sum = x.add(y);
  setQ(b, overflowed(x, y, sum));
  b.setRegister(d, sum);
}

const half = (b: Builder, n: number, top: number): Value => lane(b.register(n), 16, top, true);

/** The sum or difference of the products of the halves. With `x` set, Rm's halves are swapped. */
function dualProduct(b: Builder, n: number, m: number, x: number, subtract: boolean): Long {
  const bottom = half(b, n, 0).mul(half(b, m, x));
  const top = half(b, n, 1).mul(half(b, m, 1 - x));
  return subtract ? widen(bottom.sub(top)) : plus(widen(bottom), widen(top));
}

const dual = (name: string, op: '010' | '100'): Encoding =>
  encoding(
    name,
    `11111 0110 ${op} nnnn aaaa dddd 000 x mmmm`,
    (b, { n, a, d, x, m }) => {
      const products = dualProduct(b, n, m, x, op === '100');
      const [low, high] = a === Word.Pc ? products : plus(products, widen(b.register(a)));
      setQ(b, high.ne(low.asr(31)));
      b.setRegister(d, low);
    },
    DSP_ON_M3_TOO,
  );

const mostSignificant = (name: string, op: '101' | '110'): Encoding =>
  encoding(
    name,
    `11111 0110 ${op} nnnn aaaa dddd 000 r mmmm`,
    (b, { n, a, d, r, m }) => {
      const whole = product(b, n, b.register(m), true);
      const accumulates = a !== Word.Pc;
      const addend = [r << 31, accumulates ? b.register(a) : 0] as const;
      b.setRegister(d, plus(op === '110' && accumulates ? negate(whole) : whole, addend)[1]);
    },
    DSP,
  );

const divide = (name: string, u: '0' | '1'): Encoding =>
  encoding(
    name,
    `11111 0111 0 ${u} 1 nnnn 1111 dddd 1111 mmmm`,
    (b, { n, d, m }) => {
      const divisor = b.register(m);
      b.when(divisor.eq(0), () =>
        b.when(b.get(Word.Ccr).and(CCR_DIV_0_TRP), () => b.raise('DIVBYZERO')),
      );
      b.setRegister(d, b.register(n).apply(u === '1' ? 'divUnsigned' : 'divSigned', divisor));
    },
    V7,
  );

export const multiplyAndDivide: readonly Encoding[] = [
  encoding(
    'MLA, MUL T2',
    '11111 0110 000 nnnn aaaa dddd 0000 mmmm',
    (b, { n, a, d, m }) =>
      b.setRegister(
        d,
        b
          .register(n)
          .mul(b.register(m))
          .add(a === Word.Pc ? 0 : b.register(a)),
      ),
    V7,
  ),
  encoding(
    'MLS',
    '11111 0110 000 nnnn aaaa dddd 0001 mmmm',
    (b, { n, a, d, m }) => b.setRegister(d, b.register(a).sub(b.register(n).mul(b.register(m)))),
    V7,
  ),
  encoding(
    'SMLAxy, SMULxy',
    '11111 0110 001 nnnn aaaa dddd 00 x y mmmm',
    (b, { n, a, d, x, y, m }) => accumulateQ(b, d, a, half(b, n, x).mul(half(b, m, y))),
    DSP,
  ),
  dual('SMLAD, SMUAD', '010'),
  encoding(
    'SMLAWy, SMULWy',
    '11111 0110 011 nnnn aaaa dddd 000 y mmmm',
    (b, { n, a, d, y, m }) => accumulateQ(b, d, a, product(b, n, half(b, m, y).shl(16), true)[1]),
    DSP_ON_M3_TOO,
  ),
  dual('SMLSD, SMUSD', '100'),
  mostSignificant('SMMLA, SMMUL', '101'),
  mostSignificant('SMMLS', '110'),

  divide('SDIV', '0'),
  divide('UDIV', '1'),
  encoding(
    'SMULL, UMULL',
    '11111 0111 0 u 0 nnnn llll hhhh 0000 mmmm',
    (b, { u, n, l, h, m }) => setLong(b, l, h, product(b, n, b.register(m), u === 0)),
    V7,
  ),
  encoding(
    'SMLAL, UMLAL',
    '11111 0111 1 u 0 nnnn llll hhhh 0000 mmmm',
    (b, { u, n, l, h, m }) => accumulateLong(b, l, h, product(b, n, b.register(m), u === 0)),
    V7,
  ),
  encoding(
    'SMLALxy',
    '11111 0111 100 nnnn llll hhhh 10 x y mmmm',
    (b, { n, l, h, x, y, m }) => accumulateLong(b, l, h, widen(half(b, n, x).mul(half(b, m, y)))),
    DSP,
  ),
  encoding(
    'SMLALD, SMLSLD',
    '11111 0111 10 s nnnn llll hhhh 110 x mmmm',
    (b, { s, n, l, h, x, m }) => accumulateLong(b, l, h, dualProduct(b, n, m, x, s === 1)),
    DSP_ON_M3_TOO,
  ),
  encoding(
    'UMAAL',
    '11111 0111 110 nnnn llll hhhh 0110 mmmm',
    (b, { n, l, h, m }) => {
      const whole = product(b, n, b.register(m), false);
      setLong(b, l, h, plus(plus(whole, [b.register(l), 0]), [b.register(h), 0]));
    },
    DSP,
  ),
];
