import fc from 'fast-check';
import { addIo, addressSpaceOf, create, mapOverlapping, mapRegion, registerSpaceOf } from 'typeqom';
import { freshSystem, testBus } from 'typeqom/testing';
import { world } from '../../memory/fixtures';
import { define } from '../fixtures';

const SIZE = 64;
const RUNS = { numRuns: 200, seed: 1 };
const order = fc.constantFrom('little', 'big');
const ownOrder = fc.constantFrom('little', 'big', undefined);
const word = fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n));
const spans = fc.array(fc.tuple(fc.nat(24), fc.nat(17)), { minLength: 12, maxLength: 12 });
const layout = fc.record({
  byteOrder: ownOrder,
  partialAccess: fc.constantFrom('lanes', 'whole'),
  registers: fc.array(
    fc.record({
      bits: fc.constantFrom(1, 8, 16, 24, 32, 32, 40, 64, 64),
      access: fc.constantFrom('read-write', 'read-write', 'write-only', 'write-1-to-clear'),
      align: fc.constantFrom(1, 4, 4, 8),
      initial: word,
    }),
    { minLength: 1, maxLength: 4 },
  ),
});

function typeOf({ registers, ...statics }) {
  const [declared, wide] = [{}, []];
  let offset = 0;
  for (const [index, { bits, access, align, initial }] of registers.entries()) {
    offset = align * Math.ceil(offset / align);
    const value = (bits > 32 ? BigInt : Number)(BigInt.asUintN(bits, initial));
    declared[`r${index}`] = [offset, value, { bits, access }];
    if (bits > 32) wide.push(offset);
    offset += Math.ceil(bits / 8);
  }
  const info = { parent: 'sys-bus-device', statics: { ...statics, mmioSize: SIZE } };
  return { type: define(declared, info), wide };
}

function mapped(type, byteOrder) {
  const device = create(type, {}, { system: freshSystem() });
  return { device, bus: Object.assign(testBus(device), { byteOrder }) };
}

function expectPeeksToEqualReads(bus, list) {
  const all = (verb) => list.map(([at, length]) => bus[verb](at, length).join());
  expect(all('peek')).toEqual(all('read'));
}

describe('peek gives the bytes that read does', () => {
  it('for any registers', () => {
    const holds = (spec, byteOrder, list) =>
      expectPeeksToEqualReads(mapped(typeOf(spec).type, byteOrder).bus, list);
    fc.assert(fc.property(layout, order, spans, holds), RUNS);
  });

  it('for overlapping devices', () => {
    const holds = (specs, byteOrder, list) => {
      const { system, owner } = world();
      const devices = specs.map((spec) => create(typeOf(spec).type, {}, { system }));
      mapOverlapping(
        owner,
        devices.map((device, index) => [device, 4 * index]),
      );
      expectPeeksToEqualReads(Object.assign(addressSpaceOf(system), { byteOrder }), list);
    };
    fc.assert(fc.property(fc.tuple(layout, layout), order, spans, holds), { ...RUNS, numRuns: 60 });
  });

  it('under any access sizes, from handlers that answer each size differently', () => {
    const sizes = fc.record({
      min: fc.constantFrom(1, 2),
      max: fc.constantFrom(2, 4),
      narrow: fc.constantFrom('refuse', 'widen'),
      wide: fc.constantFrom('refuse', 'split'),
      unaligned: fc.constantFrom('refuse', 'split', 'pass'),
    });
    const read = (offset, size) => Math.imul(offset + 1, 0x9e3779b1 + size);
    const holds = (accessSizes, own, byteOrder, list) => {
      const { owner, bus } = world();
      const handlers = { read, peek: read, write() {}, accessSizes, byteOrder: own };
      mapRegion(addIo(owner, 'io', 22, handlers), 3, { into: bus });
      expectPeeksToEqualReads(Object.assign(bus, { byteOrder }), list);
    };
    fc.assert(fc.property(sizes, ownOrder, order, spans, holds), RUNS);
  });
});

it('makes a 64-bit access agree with its two halves', () => {
  const holds = (spec, byteOrder, value) => {
    const { type, wide } = typeOf(spec);
    const [whole, halved] = [mapped(type, byteOrder), mapped(type, byteOrder)];
    for (let at = 0; at < 32; at += 8) {
      // A wide register with no byte order passes whole, and has its low word first.
      const isLowFirst = byteOrder === 'little' || (!spec.byteOrder && wide.includes(at));
      const [low, high] = isLowFirst ? [at, at + 4] : [at + 4, at];
      const half = (offset) => BigInt(halved.bus.read32(offset));
      expect(whole.bus.read64(at)).toBe((half(high) << 32n) | half(low));
      if ((spec.byteOrder ?? 'little') === byteOrder) {
        expect(registerSpaceOf(whole.device).read64(at)).toBe(whole.bus.read64(at));
      }
      whole.bus.write64(at, value);
      halved.bus.write32(low, Number(value & 0xffff_ffffn));
      halved.bus.write32(high, Number(value >> 32n));
      expect(whole.bus.peek(0, SIZE)).toEqual(halved.bus.peek(0, SIZE));
    }
  };
  fc.assert(fc.property(layout, order, word, holds), RUNS);
});
