import fc from 'fast-check';
import { hex, mix, oneOf, qmp, upTo, type Step } from './steps';

const word = fc.oneof(upTo(3), upTo(0xff), upTo(0xffff_ffff), oneOf(0, 0xffff, 0xffff_ffff));
const words = (count: number, first = 0) => Array.from({ length: count }, (_, i) => first + 4 * i);
const ID = words(12, 0xfd0);

interface Block {
  bases: number[];
  offsets: number[];
  values?: fc.Arbitrary<number>;
  /** It is accessed only in whole words. */
  isWordOnly?: boolean;
}

const dualTimer = (adjust: (value: number) => number, isWordOnly: boolean): Block => ({
  bases: [0x4000_2000],
  offsets: [...words(17), 0xf00, 0xf04],
  values: word.map((value) => adjust(value) >>> 0),
  isWordOnly,
});

export const BLOCKS: Record<string, Block> = {
  timer: { bases: [0x4000_0000, 0x4000_1000], offsets: words(5) },
  'dualtimer, stopped': dualTimer((value) => value & ~0x8080_8080, false),
  // A running channel needs a count of 250 or more, and keeps either its size or its prescaler.
  'dualtimer, with no prescaler': dualTimer((value) => (value | 0x100) & ~0xc, true),
  'dualtimer, in 16 bits': dualTimer((value) => (value | 0x100) & ~0x2, true),
  uart: { bases: [0x4000_4000, 0x4000_6000, 0x4000_9000], offsets: words(6) },
  watchdog: {
    bases: [0x4000_8000],
    offsets: [...words(7), 0xc00, 0xf00, 0xf04],
    values: fc.oneof(word, oneOf(0x1acc_e551)),
  },
  fpgaio: { bases: [0x4002_8000], offsets: [...words(12), 0x4c] },
  scc: {
    bases: [0x4002_f000],
    offsets: [...words(8), ...words(4, 0xa0), 0x100],
    values: fc.oneof(word, oneOf(0x8010_0001, 0xc010_0001, 0x8010_0003)),
  },
  systick: { bases: [0xe000_e010], offsets: words(5), isWordOnly: true },
  'RAM and its aliases': {
    bases: [0, 0x40_0000, 0x100_3ff8, 0x2000_0000, 0x2040_0000, 0x21ff_fff8, 0x2200_0000],
    offsets: words(10),
  },
  'unmodelled regions': { bases: [0x4001_0000, 0x4002_4000, 0x6000_0000], offsets: words(2) },
};

export function registerSteps({ bases, offsets, values = word, isWordOnly }: Block) {
  const addressIn = (offsets: number[]) =>
    fc
      .tuple(oneOf(...bases), oneOf(...offsets), isWordOnly ? oneOf(0) : mostly(0, 1, 2, 3))
      .map(([base, offset, skew]) => hex(base + offset + skew));
  const width = isWordOnly ? oneOf('l') : mostly('l', 'b', 'w', 'q');
  const read = (offsets: number[]) =>
    fc.tuple(width, addressIn(offsets)).map(([width, at]): Step => `read${width} ${at}`);
  const write = fc
    .tuple(width, addressIn(offsets), values)
    .map(([width, at, value]): Step => `write${width} ${at} ${hex(value)}`);
  const block = fc
    .tuple(addressIn(offsets), upTo(10), values)
    .chain(([at, length, value]) =>
      oneOf<Step>(
        `read ${at} ${length + 1}`,
        `b64read ${at} ${length + 1}`,
        `memset ${at} ${length} ${value & 0xff}`,
        `write ${at} ${length + 1} 0x${value.toString(16).padStart(8, '0')}`,
      ),
    );
  const reset = oneOf(qmp('system_reset'));
  const rare = isWordOnly ? 0 : 5;
  return mix([50, write], [50, read(offsets)], [rare, read(ID)], [rare, block], [1, reset]);
}

const mostly = <T>(usual: T, ...others: T[]) =>
  fc.oneof({ weight: 6, arbitrary: oneOf(usual) }, { weight: 1, arbitrary: oneOf(...others) });
