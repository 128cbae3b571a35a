// The instructions that move words between the FPU and memory or the core's registers.
//
// Each double register is a pair of singles, which these instructions may move although the FPU
// cannot compute on it. The field `w` is set for such a pair.

import type { Builder } from '../ir/builder';
import type { Encoding } from '../ir/encoding';
import type { Value } from '../ir/value';
import { Word } from '../state/words';
import { IMPLEMENTED_BITS } from './fpscr';
import { fpEncoding, setSingle, single } from './instruction';

const SINGLES = 32;

/** The number of the first single in a register. It is too high for d16 and up, which do not exist. */
const firstSingle = (isDouble: number, fourBits: number, extraBit: number): number =>
  2 * fourBits + (isDouble ? SINGLES * extraBit : extraBit);

/** How many words a list has. The old forms FLDMX and FSTMX skip an odd word after the doubles. */
const wordsInList = (isDouble: number, imm8: number): number => (isDouble ? imm8 & ~1 : imm8);

const base = (b: Builder, n: number): Value => (n === Word.Pc ? b.value(b.pc & ~3) : b.register(n));

function access(b: Builder, isLoad: number, address: Value, first: number, count: number): void {
  for (let index = 0; index < count; index++) {
    const at = address.add(4 * index);
    if (isLoad) setSingle(b, first + index, b.load(at, 4, { aligned: true }));
    else b.store(at, 4, single(b, first + index), { aligned: true });
  }
}

function move(b: Builder, isToCore: number, t: number, index: number): void {
  if (isToCore) b.setRegister(t, single(b, index));
  else setSingle(b, index, b.register(t));
}

/** VPOP and VPUSH are VLDMIA and VSTMDB on the stack pointer. */
function multiple(name: string, mode: '01DW' | '10DW'): Encoding {
  const isDecrement = mode === '10DW';
  return fpEncoding(
    name,
    `1110 110${mode}L nnnn dddd 101w iiiiiiii`,
    (b, { D, W, L, n, d, w, i }) => {
      const start = base(b, n);
      const end = start.add(isDecrement ? -4 * i : 4 * i);
      access(b, L, isDecrement ? end : start, firstSingle(w, d, D), wordsInList(w, i));
      if (W) b.setRegister(n, end);
    },
    ({ D, W, n, d, w, i }) =>
      (W ? n === Word.Pc : isDecrement) ||
      wordsInList(w, i) === 0 ||
      firstSingle(w, d, D) + wordsInList(w, i) > SINGLES,
  );
}

export const transfers: readonly Encoding[] = [
  fpEncoding(
    'VLDR, VSTR',
    '1110 1101 UD0L nnnn dddd 101w iiiiiiii',
    (b, { U, D, L, n, d, w, i }) =>
      access(b, L, base(b, n).add(U ? 4 * i : -4 * i), firstSingle(w, d, D), 1 + w),
    ({ D, w }) => firstSingle(w, 0, D) >= SINGLES,
  ),
  multiple('VLDMIA, VSTMIA', '01DW'),
  multiple('VLDMDB, VSTMDB', '10DW'),

  fpEncoding(
    'VMOV (core register and single)',
    '1110 1110 000L nnnn tttt 1010 n001 0000',
    (b, { L, n, t }) => move(b, L, t, n),
    ({ t }) => t === Word.Pc,
  ),
  fpEncoding(
    'VMOV (core register and half of a double)',
    '1110 1110 00HL dddd tttt 1011 0001 0000',
    (b, { H, L, d, t }) => move(b, L, t, 2 * d + H),
    ({ t }) => t === Word.Pc,
  ),
  fpEncoding(
    'VMOV (two core registers)',
    '1110 1100 010L uuuu tttt 101w 00M1 mmmm',
    (b, { L, u, t, w, M, m }) => {
      move(b, L, t, firstSingle(w, m, M));
      move(b, L, u, firstSingle(w, m, M) + 1);
    },
    ({ u, t, w, M, m }) => t === Word.Pc || u === Word.Pc || firstSingle(w, m, M) + 2 > SINGLES,
  ),

  fpEncoding('VMRS (to the flags)', '1110 1110 1111 0001 1111 1010 0001 0000', (b) => {
    const fpscr = b.get(Word.Fpscr);
    b.set(Word.N, fpscr);
    b.set(Word.NotZ, fpscr.not().bits(30));
    b.set(Word.C, fpscr.bits(29));
    b.set(Word.V, fpscr.shl(3));
  }),
  fpEncoding('VMRS', '1110 1110 1111 0001 tttt 1010 0001 0000', (b, { t }) =>
    b.setRegister(t, b.get(Word.Fpscr)),
  ),
  fpEncoding(
    'VMSR',
    '1110 1110 1110 0001 tttt 1010 0001 0000',
    (b, { t }) => b.set(Word.Fpscr, b.register(t).and(IMPLEMENTED_BITS)),
    ({ t }) => t === Word.Pc,
  ),
];
