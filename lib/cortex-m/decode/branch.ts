// Branches, and IT.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import { Word } from '../state/words';
import { V7, signExtend } from './operands';

/** The conditions 1110 and 1111 encode other instructions. */
const isNoCondition = ({ c }: { c: number }): boolean => c >= 0b1110;

function branchIf(b: Builder, condition: number, offset: number): void {
  if (b.inItBlock) b.raise('UNDEFINSTR');
  else b.when(b.condition(condition), () => b.branch(b.pc + offset));
}

/** The target of B and BL, whose `j` and `k` are the manual's J1 and J2. */
function farTarget(b: Builder, { s, j, k, i }: Record<'s' | 'j' | 'k' | 'i', number>): number {
  const top = (s << 2) | ((j ^ s ^ 1) << 1) | (k ^ s ^ 1);
  return b.pc + signExtend((top << 22) | (i << 1), 25);
}

export const branches: readonly Encoding[] = [
  encoding('B T1', '1101 cccc iiiiiiii', (b, { c, i }) => branchIf(b, c, signExtend(i * 2, 9)), {
    unless: isNoCondition,
  }),
  encoding('B T2', '11100 iiiiiiiiiii', (b, { i }) => b.branch(b.pc + signExtend(i * 2, 12))),
  encoding(
    'B T3',
    '11110 s cccc iiiiii 10 j 0 k iiiiiiiiiii',
    (b, { s, c, j, k, i }) =>
      branchIf(b, c, signExtend((s << 20) | (k << 19) | (j << 18) | (i << 1), 21)),
    { ...V7, unless: isNoCondition },
  ),
  encoding(
    'B T4',
    '11110 s iiiiiiiiii 10 j 1 k iiiiiiiiiii',
    (b, f) => b.branch(farTarget(b, f)),
    V7,
  ),
  encoding('BL', '11110 s iiiiiiiiii 11 j 1 k iiiiiiiiiii', (b, f) => {
    b.setRegister(Word.Lr, b.next | 1);
    b.branch(farTarget(b, f));
  }),
  encoding('BX', '010001 11 0 mmmm 000', (b, { m }) => b.branchExchange(b.register(m))),
  encoding('BLX', '010001 11 1 mmmm 000', (b, { m }) => {
    const target = b.register(m);
    b.setRegister(Word.Lr, b.next | 1);
    b.branchExchange(target, false);
  }),
  encoding(
    'TBB, TBH',
    '11101 00 0110 1 nnnn 1111 0000 000 h mmmm',
    (b, { n, h, m }) => {
      const entry = b.load(b.register(n).add(b.register(m).shl(h)), h === 1 ? 2 : 1);
      b.branch(entry.shl(1).add(b.pc));
    },
    V7,
  ),

  // ARMv6-M lacks these two, but QEMU runs them on every core.
  encoding('CBZ, CBNZ', '1011 o 0 i 1 iiiii nnn', (b, { o, i, n }) =>
    b.when(b.register(n).apply(o === 1 ? 'ne' : 'eq', 0), () => b.branch(b.pc + i * 2)),
  ),
  encoding('IT', '1011 1111 cccc mmmm', (b, { c, m }) => b.startItBlock((c << 4) | m), {
    unless: ({ m }) => m === 0,
  }),
];
