import { AddressSpace, addRam, addRom, mapRegion } from 'typeqom';
import { expectQomError } from '../../../support/errors';
import { world } from '../fixtures';

function ramAt(address, size) {
  const made = world();
  const ram = addRam(made.owner, 'ram', size);
  mapRegion(ram, address, { into: made.bus });
  return { ...made, ram };
}

describe('RAM', () => {
  it('holds values of every size, little-endian and unsigned', () => {
    const { bus } = ramAt(0x8000_0000, 0x100);
    bus.write64(0x8000_0000, 0xf1e2d3c4_b5a69788n);
    expect(bus.read8(0x8000_0000)).toBe(0x88);
    expect(bus.read16(0x8000_0001)).toBe(0xa697);
    expect(bus.read32(0x8000_0004n)).toBe(0xf1e2d3c4);
    expect(bus.read64(0x8000_0000)).toBe(0xf1e2d3c4_b5a69788n);
  });

  it('follows the byte order of the space through which it is reached', () => {
    const { bus, ram } = ramAt(0, 16);
    const big = new AddressSpace(ram, { byteOrder: 'big' });
    big.write32(0, 0x01020304);
    big.write64(8, 5);
    expect([...bus.read(0, 4), bus.read8(15)]).toEqual([1, 2, 3, 4, 5]);
    expect([bus.read32(0), big.read16(1)]).toEqual([0x04030201, 0x0203]);
  });

  it('keeps the low bits of a value that is too wide or negative', () => {
    const { bus } = ramAt(0, 16);
    bus.write8(0, 0x1ff);
    bus.write32(4, -2);
    bus.write64(8, -1n);
    expect([bus.read32(0), bus.read32(4), bus.read64(8)]).toEqual([
      255,
      0xfffffffe,
      2n ** 64n - 1n,
    ]);
  });

  it('can be far larger than the host, and is zero until written', () => {
    const { bus } = ramAt(0, 2n ** 53n);
    for (const address of [0, 2 ** 32, 2 ** 53 - 8]) bus.write32(address, (address % 251) + 1);
    for (const address of [0, 2 ** 32, 2 ** 53 - 8]) {
      expect([bus.read32(address), bus.read32(address + 4)]).toEqual([(address % 251) + 1, 0]);
    }
  });

  it('hides its pages from values and blocks that cross them', () => {
    const { bus } = ramAt(0, 0x4_0000);
    const bytes = Uint8Array.from({ length: 0x2_0005 }, (_, index) => index % 253);
    bus.write(0x3ffd, bytes);
    expect(Buffer.from(bus.read(0x3ffd, bytes.length)).equals(bytes)).toBe(true);
    bus.write32(0x2_fffe, 0xaabbccdd);
    expect([bus.read32(0x2_fffe), bus.read16(0x3_0000)]).toEqual([0xaabbccdd, 0xaabb]);
  });

  it.each([2n ** 53n - 3n, 2n ** 63n + 1n, 2n ** 64n - 8n])('is exact at %d', (address) => {
    const { bus, log } = ramAt(address, 8);
    for (let at = 0n; at < 8n; at++) bus.write8(address + at, Number(at) + 1);
    expect(bus.read64(address)).toBe(0x0807060504030201n);
    expect(bus.read32(address + 1n)).toBe(0x05040302);
    expect(log).toEqual([]);
  });
});

describe('ROM', () => {
  it('holds a copy of its image, and logs a write', () => {
    const { owner, bus, log } = world();
    const image = Buffer.from([1, 2, 3, 4]);
    mapRegion(addRom(owner, 'boot', image), 0, { into: bus });
    image.fill(9);
    bus.write16(2, 0);
    expect(bus.read32(0)).toBe(0x04030201);
    expect(log).toEqual([
      "guest-error /objects/dev: Write of 2 bytes at 0x2 in 'boot', which is ROM.",
    ]);
  });

  it('takes a load, but none of one that does not fit', () => {
    const { owner, bus } = world();
    mapRegion(addRom(owner, 'boot', 4), 0, { into: bus });
    bus.load(0, Uint8Array.of(7));
    expectQomError(
      () => bus.load(0, new Uint8Array(5)),
      'out-of-range',
      'nothing is mapped at 0x4',
    );
    expect(bus.read32(0)).toBe(7);
  });
});

describe('an address space', () => {
  it('logs the part of an access that nothing answers, which reads as zero', () => {
    const { bus, log } = ramAt(0x10, 2);
    bus.write32(0xf, 0x44332211);
    expect(log).toEqual([
      'guest-error memory-region: Write of 1 byte at 0xf, where nothing is mapped.',
      'guest-error memory-region: Write of 1 byte at 0x12, where nothing is mapped.',
    ]);
    expect(bus.read32(0xf)).toBe(0x00332200);
  });

  it('does not wrap around at the top', () => {
    const { bus } = ramAt(0, 8);
    bus.write32(2n ** 64n - 1n, -1);
    expect(bus.read64(0)).toBe(0n);
  });

  it('peeks into a gap without a log', () => {
    const { bus, log } = world();
    expect([[...bus.peek(0, 2)], log]).toEqual([[0, 0], []]);
  });

  it.each([
    [(bus) => bus.read32(0x8000_0000 | 0), 'out-of-range', '>>> 0'],
    [(bus) => bus.read32(2n ** 64n), 'out-of-range', '0xffffffffffffffff'],
    [(bus) => bus.read32(2 ** 60), 'invalid-argument', 'write a bigint'],
    [(bus) => bus.read8(0.5), 'invalid-argument', '0.5'],
    [(bus) => bus.write8('0', 1), 'invalid-argument', "'0'"],
    [(bus) => bus.write32(0, 1n), 'invalid-argument', 'only write64'],
    [(bus) => bus.write32(0), 'invalid-argument', 'undefined'],
    [(bus) => bus.write(0, [1]), 'invalid-argument', 'Uint8Array'],
    [(bus) => bus.read(0, 2 ** 40), 'out-of-range', 'A length'],
    [(bus) => (bus.byteOrder = 'middle'), 'invalid-argument', 'byte order'],
  ])('refuses %s', (step, code, text) => {
    const { bus } = ramAt(0, 8);
    expectQomError(() => step(bus), code, text);
  });
});
