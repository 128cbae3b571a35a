import { BusMaster, SysBusDevice, addRam, addRom, beforeWrite, create, mapRegion } from 'typeqom';
import { mapOverlapping, qomType, refuseAccess, register, registerSpaceOf } from 'typeqom';
import { testBus } from 'typeqom/testing';
import { expectQomError } from '../../../support/errors';
import { ioWorld, world } from '../fixtures';

function mastered(handlers = {}) {
  const made = ioWorld(handlers);
  mapRegion(addRam(made.owner, 'ram', 16), 0, { into: made.bus });
  mapRegion(addRom(made.owner, 'rom', 16), 16, { into: made.bus });
  return { ...made, dma: new BusMaster(made.bus) };
}

describe.each([8, 16, 32, 64, ''])('the methods with the suffix %j', (bits) => {
  const refuse = () => refuseAccess('it is off');
  it.each([
    ['RAM', 0, {}, 'ok', 'ok'],
    ['ROM', 16, {}, 'ok', 'refused'],
    ['a gap', 64, {}, 'unmapped', 'unmapped'],
    ['a high gap', 2n ** 60n, {}, 'unmapped', 'unmapped'],
    ['I/O', 0x100, {}, 'ok', 'ok'],
    ['I/O that refuses', 0x100, { read: refuse, write: refuse }, 'refused', 'refused'],
    ['half a word', 0x101, { accessSizes: { min: 4 } }, 'refused', 'refused'],
  ])('learn how an access to %s went', (_, address, handlers, read, written) => {
    const { dma } = mastered(handlers);
    dma[`read${bits}`](address, 8);
    expect(dma.result).toBe(read);
    expect(dma[`write${bits}`](address, bits ? 1 : new Uint8Array(8))).toBe(written);
    dma.read8(0);
    expect(dma.result).toBe('ok');
  });
});

it('gives the first failure of a block, and carries out the rest', () => {
  const { dma, calls } = mastered();
  expect([dma.write(16, new Uint8Array(0xf4)), calls]).toEqual(['refused', ['w4@0=0']]);
});

it('does not count the failure of an access that a handler makes', () => {
  const inner = [];
  const { dma, bus } = mastered({
    write() {
      bus.read8(64);
      inner.push(dma.write8(0x100, 0));
    },
  });
  expect([dma.write8(0x100, 0), dma.write16(0xff, 0)]).toEqual(['ok', 'unmapped']);
  expect(inner).toEqual(['refused', 'refused']);
});

it("follows the space's byte order", () => {
  const { dma, bus } = mastered();
  bus.byteOrder = 'big';
  dma.write16(0, 0x1234);
  expect([...bus.read(0, 2)]).toEqual([0x12, 0x34]);
});

it('needs an address space', () => {
  expectQomError(() => new BusMaster(world().owner), 'invalid-argument', 'addressSpaceOf');
});

describe('refuseAccess', () => {
  @qomType('picky')
  class Picky extends SysBusDevice {
    @register(0) even = 0;
    @register(4) get off(): number {
      return refuseAccess('it is off');
    }
    @beforeWrite('even')
    check(value) {
      if (value % 2) refuseAccess('it is odd');
    }
  }

  it('fails an access to a register, logs why, and leaves the device usable', () => {
    const bus = testBus(create(Picky, {}, { system: world().system }));
    const dma = new BusMaster(bus);
    expect([1, 2, 3].map((value) => dma.write32(0, value))).toEqual(['refused', 'ok', 'refused']);
    expect([...bus.peek(0, 8)]).toEqual([2, 0, 0, 0, 0, 0, 0, 0]);
    expect(bus.log).toEqual(Array(2).fill(expect.stringMatching(/refused it: it is odd.$/)));
  });

  it('reaches the master through overlapping devices', () => {
    const { system, owner, bus } = world();
    mapOverlapping(
      owner,
      [0, 1].map(() => [create(Picky, {}, { system }), 0] as const),
    );
    expect(new BusMaster(bus).write32(0, 1)).toBe('refused');
  });

  it('throws where there is no bus', () => {
    expectQomError(() => registerSpaceOf(create(Picky)).write(0, 1), 'access-refused', 'odd');
  });
});
