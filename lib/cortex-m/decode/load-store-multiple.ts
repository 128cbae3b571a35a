// Loads and stores of a pair or a list of registers.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Value } from '../ir/value';
import { Word } from '../state/words';
import { index, setLoaded } from './load-store';
import { V7 } from './operands';

const ALIGNED = { aligned: true };

/** Moves registers to or from the words at an address. `n` is the base register. */
type Move = (
  b: Builder,
  registers: number[],
  n: number,
  address: Value,
  writeBack: () => void,
) => void;

const store: Move = (b, registers, _, address, writeBack) => {
  registers.forEach((t, word) => b.store(address.add(word * 4), 4, b.register(t), ALIGNED));
  writeBack();
};

/**
 * Loads registers, but for the base and the PC, whose values it gives. Those are written last, so
 * that the instruction can run again after a fault.
 */
function loadOthers(
  b: Builder,
  registers: number[],
  n: number,
  address: Value,
): Map<number, Value> {
  const held = new Map<number, Value>();
  registers.forEach((t, word) => {
    const value = b.load(address.add(word * 4), 4, ALIGNED);
    if (t === n || t === Word.Pc) held.set(t, value);
    else b.setRegister(t, value);
  });
  return held;
}

/** In LDM, a loaded base wins over the write-back. */
const load: Move = (b, registers, n, address, writeBack) => {
  const held = loadOthers(b, registers, n, address);
  writeBack();
  for (const [t, value] of held) setLoaded(b, t, value);
};

/** In LDRD the write-back wins, and a load of the PC does not exchange. */
const loadPair: Move = (b, registers, n, address, writeBack) => {
  const held = loadOthers(b, registers, n, address);
  const [base, pc] = [held.get(n), held.get(Word.Pc)];
  if (base && n !== Word.Pc) b.setRegister(n, base);
  writeBack();
  if (pc) b.branch(pc);
};

const registersIn = (list: number): number[] =>
  Array.from({ length: 16 }, (_, t) => t).filter((t) => (list >> t) & 1);

function multiple(
  b: Builder,
  move: Move,
  n: number,
  list: number,
  decrements: boolean,
  w = 1,
): void {
  const registers = registersIn(list);
  const indexing = { n, w, p: Number(decrements), u: Number(!decrements) };
  move(b, registers, n, ...index(b, indexing, registers.length * 4));
}

const NOT_EMPTY = { unless: ({ r }: { r: number }) => r === 0 };

const wide = (name: string, op: '01' | '10', l: '0' | '1'): Encoding =>
  encoding(
    name,
    `11101 00 ${op} 0 w ${l} nnnn rrrrrrrrrrrrrrrr`,
    (b, { w, n, r }) => multiple(b, l === '1' ? load : store, n, r, op === '10', w),
    {
      ...V7,
      unless: ({ w, n, r }) => n === Word.Pc || registersIn(r).length < 2 || ((r >> n) & w) === 1,
    },
  );

const dual = (name: string, l: '0' | '1', move: Move): Encoding =>
  encoding(
    name,
    `11101 00 p u 1 w ${l} nnnn tttt ssss iiiiiiii`,
    (b, fields) => move(b, [fields.t, fields.s], fields.n, ...index(b, fields, fields.i * 4)),
    { ...V7, unless: ({ p, w }) => p + w === 0 },
  );

/** Moves the ninth bit of the list of PUSH or POP to the place of the register that it means. */
const withNinth = (list: number, register: number): number =>
  (list & 0xff) | ((list >> 8) << register);

export const loadAndStoreMultiple: readonly Encoding[] = [
  encoding(
    'PUSH T1',
    '1011 0 10 r rrrrrrrr',
    (b, { r }) => multiple(b, store, Word.Sp, withNinth(r, Word.Lr), true),
    NOT_EMPTY,
  ),
  encoding(
    'POP T1',
    '1011 1 10 r rrrrrrrr',
    (b, { r }) => multiple(b, load, Word.Sp, withNinth(r, Word.Pc), false),
    NOT_EMPTY,
  ),
  encoding(
    'STM T1',
    '1100 0 nnn rrrrrrrr',
    (b, { n, r }) => multiple(b, store, n, r, false),
    NOT_EMPTY,
  ),
  encoding(
    'LDM T1',
    '1100 1 nnn rrrrrrrr',
    (b, { n, r }) => multiple(b, load, n, r, false),
    NOT_EMPTY,
  ),

  wide('STM T2', '01', '0'),
  wide('LDM T2, POP T2', '01', '1'),
  wide('STMDB, PUSH T2', '10', '0'),
  wide('LDMDB', '10', '1'),
  dual('STRD', '0', store),
  dual('LDRD', '1', loadPair),
];
