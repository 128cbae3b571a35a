// The DSP instructions that work on each byte or halfword of a register by itself.
import { encoding, type Encoding } from '../ir/encoding';
import type { Value } from '../ir/value';
import { Word } from '../state/words';
import { DSP, DSP_ON_M3_TOO, joinLanes, lane, saturate } from './operands';

/** Each operation's `op1`, and the sign of each lane from the lowest. `X` swaps Rm's halves. */
const OPERATIONS = [
  ['ADD16', '001', '++'],
  ['ASX', '010', '-+'],
  ['SAX', '110', '+-'],
  ['SUB16', '101', '--'],
  ['ADD8', '000', '++++'],
  ['SUB8', '100', '----'],
] as const;

/** Each prefix's `U` and `op2`, and what it does with a lane's exact result. */
const PREFIXES = [
  ['S', '000', 'sets GE'],
  ['Q', '001', 'saturates'],
  ['SH', '010', 'halves'],
  ['U', '100', 'sets GE'],
  ['UQ', '101', 'saturates'],
  ['UH', '110', 'halves'],
] as const;

function addOrSubtract(
  [name, op1, signs]: (typeof OPERATIONS)[number],
  [prefix, op2, kind]: (typeof PREFIXES)[number],
): Encoding {
  const width = 32 / signs.length;
  const signed = !prefix.startsWith('U');
  return encoding(
    prefix + name,
    `11111 010 1 ${op1} nnnn 1111 dddd 0 ${op2} mmmm`,
    (b, { n, d, m }) => {
      const x = b.register(n);
      const y = b.register(m).ror(name.includes('X') ? 16 : 0);
      let ge = b.value(0);
      const result = joinLanes(width, (index) => {
        const adds = signs[index] === '+';
        const exact = lane(x, width, index, signed).apply(
          adds ? 'add' : 'sub',
          lane(y, width, index, signed),
        );
        if (kind === 'saturates') return saturate(exact, width, signed);
        if (kind === 'halves') return exact.asr(1);
        const flags = width === 8 ? 1 << index : 3 << (index * 2);
        ge = ge.or(exact.ge(adds && !signed ? 2 ** width : 0).select(flags, 0));
        return exact;
      });
      if (kind === 'sets GE') b.set(Word.Ge, ge);
      b.setRegister(d, result);
    },
    DSP,
  );
}

function distance(x: Value, y: Value): Value {
  return x.lt(y).select(y.sub(x), x.sub(y));
}

export const parallel: readonly Encoding[] = [
  ...OPERATIONS.flatMap((operation) => PREFIXES.map((prefix) => addOrSubtract(operation, prefix))),
  encoding(
    'SEL',
    '11111 010 1010 nnnn 1111 dddd 1000 mmmm',
    (b, { n, d, m }) => {
      // The first product puts each flag in the lowest bit of its byte.
      const mask = b.get(Word.Ge).mul(0x20_4081).and(0x101_0101).mul(0xff);
      b.setRegister(d, b.register(n).and(mask).or(b.register(m).and(mask.not())));
    },
    DSP,
  ),
  encoding(
    'USADA8, USAD8',
    '11111 0110 111 nnnn aaaa dddd 0000 mmmm',
    (b, { n, a, d, m }) => {
      const [x, y] = [b.register(n), b.register(m)];
      let sum = a === Word.Pc ? b.value(0) : b.register(a);
      for (let index = 0; index < 4; index++) {
        sum = sum.add(distance(lane(x, 8, index, false), lane(y, 8, index, false)));
      }
      b.setRegister(d, sum);
    },
    DSP_ON_M3_TOO,
  ),
];
