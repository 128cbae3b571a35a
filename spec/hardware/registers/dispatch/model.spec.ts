import fc from 'fast-check';
import { create } from 'typeqom';
import { freshSystem, testBus } from 'typeqom/testing';
import { define } from '../fixtures';

// Some of the combinations tried here put a mask on a read-only register, which gives a warning.
beforeEach(() => void jest.spyOn(console, 'warn').mockImplementation(() => undefined));

/** What one bit becomes, from what it was and what is written. */
const WRITES = {
  'read-write': (_, bit) => bit,
  'write-only': (_, bit) => bit,
  'clear-on-read': (_, bit) => bit,
  'set-on-read': (_, bit) => bit,
  'read-only': (old) => old,
  'write-once': (old, bit, isSpent) => (isSpent ? old : bit),
  'write-1-to-clear': (old, bit) => (bit ? 0 : old),
  'write-1-to-set': (old, bit) => (bit ? 1 : old),
  'write-1-to-toggle': (old, bit) => old ^ bit,
  'write-0-to-clear': (old, bit) => (bit ? old : 0),
  'write-0-to-set': (old, bit) => (bit ? old : 1),
  'write-0-to-toggle': (old, bit) => (bit ? old : 1 - old),
  'write-to-clear': () => 0,
  'write-to-set': () => 1,
};
const AFTER_READ = { 'clear-on-read': 0, 'set-on-read': 1 };
const SIZE = 32;

const word = fc.bigInt(0n, 2n ** 64n - 1n);
const registers = fc.array(
  fc.record({
    bits: fc.constantFrom(1, 8, 12, 16, 24, 32, 32, 40, 64),
    access: fc.constantFrom(...Object.keys(WRITES)),
    gap: fc.constantFrom(0, 0, 1),
    initial: word,
    mask: fc.option(word, { freq: 2 }),
  }),
  { minLength: 1, maxLength: 3 },
);
const accesses = fc.array(
  fc.record({
    offset: fc.oneof(fc.constant(0), fc.nat(SIZE - 8)),
    size: fc.constantFrom(1, 2, 4, 8),
    value: fc.option(word, { freq: 2 }),
  }),
  { minLength: 20, maxLength: 40 },
);

/** A device's bus, and a model of it with one cell for each bit, from the lowest address. */
function build(specs, byteOrder) {
  const [declared, cells] = [{}, []];
  let offset = 0;
  for (const [index, { bits, access, gap, initial, mask }] of specs.entries()) {
    const fit = (value) => (bits > 32 ? BigInt : Number)(BigInt.asUintN(bits, value));
    const bytes = Math.ceil(bits / 8);
    const options = { bits, access, ...(mask !== null && { mask: fit(mask) }) };
    declared[`r${index}`] = [offset, fit(initial), options];
    for (let bit = 0; bit < bits; bit++) {
      const isSet = (value) => Number((value >> BigInt(bit)) & 1n);
      const cell = { access, level: isSet(initial), isOpen: mask === null || isSet(mask) };
      cells[cellOf(offset, bytes, bit, byteOrder)] = cell;
    }
    offset += bytes + gap;
  }
  const type = define(declared, {
    parent: 'sys-bus-device',
    statics: { byteOrder, mmioSize: SIZE },
  });
  const bus = testBus(create(type, {}, { system: freshSystem() }));
  bus.byteOrder = byteOrder;
  return { bus, cells };
}

function cellOf(offset, size, bit, byteOrder) {
  const byte = byteOrder === 'little' ? bit >> 3 : size - 1 - (bit >> 3);
  return 8 * (offset + byte) + (bit & 7);
}

it.each(['little', 'big'])(
  'obeys each access word at any width, size and alignment, %s-endian',
  (byteOrder) => {
    const obeys = (specs, steps) => {
      const { bus, cells } = build(specs, byteOrder);
      for (const { offset, size, value } of steps) {
        let expected = 0n;
        for (let bit = 0; bit < 8 * size; bit++) {
          const cell = cells[cellOf(offset, size, bit, byteOrder)];
          if (cell && value === null) {
            if (cell.access !== 'write-only') expected |= BigInt(cell.level) << BigInt(bit);
            cell.level = AFTER_READ[cell.access] ?? cell.level;
          } else if (cell?.isOpen) {
            const written = Number((value >> BigInt(bit)) & 1n);
            cell.level = WRITES[cell.access](cell.level, written, cell.isSpent);
            cell.isSpent = true;
          }
        }
        if (value === null) expect(BigInt(bus[`read${8 * size}`](offset))).toBe(expected);
        else bus[`write${8 * size}`](offset, size === 8 ? value : Number(value & 0xffffffffn));
      }
    };
    fc.assert(fc.property(registers, accesses, obeys), { numRuns: 300 });
  },
);
