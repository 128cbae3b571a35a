// Loads and stores of one register.
import type { AccessOptions, Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';
import { V7, baseRegister } from './operands';

interface Transfer extends AccessOptions {
  readonly name: string;
  readonly size: 1 | 2 | 4;
  readonly loads?: boolean;
}

const STR: Transfer = { name: 'STR', size: 4 };
const STRH: Transfer = { name: 'STRH', size: 2 };
const STRB: Transfer = { name: 'STRB', size: 1 };
const LDR: Transfer = { name: 'LDR', size: 4, loads: true };
const LDRH: Transfer = { name: 'LDRH', size: 2, loads: true };
const LDRB: Transfer = { name: 'LDRB', size: 1, loads: true };
const LDRSH: Transfer = { name: 'LDRSH', size: 2, loads: true, signed: true };
const LDRSB: Transfer = { name: 'LDRSB', size: 1, loads: true, signed: true };

/** `R[t] = value`, or for r15, `LoadWritePC(value)`. */
export function setLoaded(b: Builder, t: number, value: Value): void {
  if (t === Word.Pc) b.branchExchange(value);
  else b.setRegister(t, value);
}

/** The fields that say where an access goes: pre-indexed, upwards, and with write-back. */
export interface Indexing {
  readonly n: number;
  readonly p: number;
  readonly u: number;
  readonly w: number;
}

/** The address of an access, and a function to call once it has succeeded. */
export function index(b: Builder, { n, p, u, w }: Indexing, offset: number): [Value, () => void] {
  const base = baseRegister(b, n);
  const moved = base.add(u === 1 ? offset : -offset);
  return [p === 1 ? moved : base, () => w === 1 && b.setRegister(n, moved)];
}

function transfer(
  b: Builder,
  kind: Transfer,
  t: number,
  address: Input,
  writeBack?: () => void,
): void {
  if (kind.loads) {
    const value = b.load(address, kind.size, kind);
    writeBack?.();
    setLoaded(b, t, value);
  } else {
    b.store(address, kind.size, b.register(t), kind);
    writeBack?.();
  }
}

const narrowRegister = (kind: Transfer, op: `${0 | 1}${0 | 1}${0 | 1}`): Encoding =>
  encoding(`${kind.name} (register) T1`, `0101 ${op} mmm nnn ttt`, (b, { m, n, t }) =>
    transfer(b, kind, t, b.register(n).add(b.register(m))),
  );

const narrowImmediate = (kind: Transfer, op: `011${0 | 1}${0 | 1}` | `1000${0 | 1}`): Encoding =>
  encoding(`${kind.name} (immediate) T1`, `${op} iiiii nnn ttt`, (b, { i, n, t }) =>
    transfer(b, kind, t, b.register(n).add(i * kind.size)),
  );

const onStack = (kind: Transfer, op: '0' | '1'): Encoding =>
  encoding(`${kind.name} (immediate) T2`, `1001 ${op} ttt iiiiiiii`, (b, { t, i }) =>
    transfer(b, kind, t, b.register(Word.Sp).add(i * 4)),
  );

/** The 32-bit encodings of a transfer. `s` is its sign bit, and `op` its size and its L bit. */
function wide(kind: Transfer, s: '0' | '1', op: `${'00' | '01' | '10'} ${0 | 1}`): Encoding[] {
  const { name } = kind;
  const unprivileged = { ...kind, unprivileged: true };
  const literal = encoding(
    `${name}.W (literal)`,
    `11111 00 ${s} u ${op} 1111 tttt iiiiiiiiiiii`,
    (b, { u, t, i }) => transfer(b, kind, t, (b.pc & ~3) + (u === 1 ? i : -i)),
    V7,
  );
  const notOnPc = { ...V7, unless: ({ n }: { n: number }) => n === Word.Pc };
  return [
    ...(kind.loads ? [literal] : []),
    encoding(
      `${name}.W (immediate)`,
      `11111 00 ${s} 1 ${op} nnnn tttt iiiiiiiiiiii`,
      (b, { n, t, i }) => transfer(b, kind, t, b.register(n).add(i)),
      notOnPc,
    ),
    encoding(
      `${name}T`,
      `11111 00 ${s} 0 ${op} nnnn tttt 1 110 iiiiiiii`,
      (b, { n, t, i }) => transfer(b, unprivileged, t, b.register(n).add(i)),
      notOnPc,
    ),
    encoding(
      `${name}.W (indexed)`,
      `11111 00 ${s} 0 ${op} nnnn tttt 1 puw iiiiiiii`,
      (b, fields) => transfer(b, kind, fields.t, ...index(b, fields, fields.i)),
      { ...V7, unless: ({ n, p, w }) => n === Word.Pc || p + w === 0 },
    ),
    encoding(
      `${name}.W (register)`,
      `11111 00 ${s} 0 ${op} nnnn tttt 0 00000 ii mmmm`,
      (b, { n, t, i, m }) => transfer(b, kind, t, b.register(n).add(b.register(m).shl(i))),
      notOnPc,
    ),
  ];
}

/** A load of a byte or a halfword into r15 is PLD, PLI or an unallocated hint, and does nothing. */
const memoryHints = [
  encoding('PLD, PLI (literal)', '11111 00 - - 0- 1 1111 1111 ------------', () => {}, V7),
  encoding('PLD, PLI (immediate) T1', '11111 00 - 1 0- 1 ---- 1111 ------------', () => {}, V7),
  encoding('PLD, PLI (immediate) T2', '11111 00 - 0 0- 1 ---- 1111 1100 --------', () => {}, V7),
  encoding('PLD, PLI (register)', '11111 00 - 0 0- 1 ---- 1111 000000 -- ----', () => {}, V7),
];

export const loadAndStore: readonly Encoding[] = [
  encoding('LDR (literal) T1', '01001 ttt iiiiiiii', (b, { t, i }) =>
    transfer(b, LDR, t, (b.pc & ~3) + i * 4),
  ),
  narrowRegister(STR, '000'),
  narrowRegister(STRH, '001'),
  narrowRegister(STRB, '010'),
  narrowRegister(LDRSB, '011'),
  narrowRegister(LDR, '100'),
  narrowRegister(LDRH, '101'),
  narrowRegister(LDRB, '110'),
  narrowRegister(LDRSH, '111'),
  narrowImmediate(STR, '01100'),
  narrowImmediate(LDR, '01101'),
  narrowImmediate(STRB, '01110'),
  narrowImmediate(LDRB, '01111'),
  narrowImmediate(STRH, '10000'),
  narrowImmediate(LDRH, '10001'),
  onStack(STR, '0'),
  onStack(LDR, '1'),

  ...memoryHints,
  ...wide(STRB, '0', '00 0'),
  ...wide(STRH, '0', '01 0'),
  ...wide(STR, '0', '10 0'),
  ...wide(LDRB, '0', '00 1'),
  ...wide(LDRH, '0', '01 1'),
  ...wide(LDR, '0', '10 1'),
  ...wide(LDRSB, '1', '00 1'),
  ...wide(LDRSH, '1', '01 1'),
];
