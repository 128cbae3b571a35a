// Exclusive accesses. As in QEMU, a store succeeds if the monitor is open for its address, and the
// memory still holds what was loaded. So a device's write in between makes it fail.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import { Word } from '../state/words';
import { V7 } from './operands';

const ALIGNED = { aligned: true };

/** `i` is the offset in words, which only the word forms have. */
function load(
  b: Builder,
  size: 1 | 2 | 4,
  { n, t, i = 0 }: { n: number; t: number; i?: number },
): void {
  const address = b.register(n).add(i * 4);
  const value = b.load(address, size, ALIGNED);
  b.set(Word.Exclusive, 1);
  b.set(Word.ExclusiveAddress, address);
  b.set(Word.ExclusiveValue, value);
  b.setRegister(t, value);
}

function store(
  b: Builder,
  size: 1 | 2 | 4,
  { n, t, d, i = 0 }: { n: number; t: number; d: number; i?: number },
): void {
  const address = b.register(n).add(i * 4);
  const failed = b.choose(
    b.get(Word.Exclusive).and(b.get(Word.ExclusiveAddress).eq(address)),
    () => {
      const changed = b.load(address, size, ALIGNED).ne(b.get(Word.ExclusiveValue));
      b.when(changed.eq(0), () => b.store(address, size, b.register(t), ALIGNED));
      return changed;
    },
    () => 1,
  );
  b.set(Word.Exclusive, 0);
  b.setRegister(d, failed);
}

const isSpOrPc = (register: number): boolean => register === Word.Sp || register === Word.Pc;

const LOAD = {
  ...V7,
  unless: ({ n, t }: { n: number; t: number }) => n === Word.Pc || isSpOrPc(t),
};
const STORE = {
  ...V7,
  unless: ({ n, t, d }: { n: number; t: number; d: number }) =>
    LOAD.unless({ n, t }) || isSpOrPc(d) || d === n || d === t,
};

export const exclusive: readonly Encoding[] = [
  encoding('STREX', '11101 00 0010 0 nnnn tttt dddd iiiiiiii', (b, f) => store(b, 4, f), STORE),
  encoding('LDREX', '11101 00 0010 1 nnnn tttt 1111 iiiiiiii', (b, f) => load(b, 4, f), LOAD),
  encoding('STREXB', '11101 00 0110 0 nnnn tttt 1111 0100 dddd', (b, f) => store(b, 1, f), STORE),
  encoding('STREXH', '11101 00 0110 0 nnnn tttt 1111 0101 dddd', (b, f) => store(b, 2, f), STORE),
  encoding('LDREXB', '11101 00 0110 1 nnnn tttt 1111 0100 1111', (b, f) => load(b, 1, f), LOAD),
  encoding('LDREXH', '11101 00 0110 1 nnnn tttt 1111 0101 1111', (b, f) => load(b, 2, f), LOAD),
  encoding(
    'CLREX',
    '11110 0 111 01 1 1111 1000 1111 0010 1111',
    (b) => b.set(Word.Exclusive, 0),
    V7,
  ),
];
