import { addIo, addUnimplemented, mapRegion, unparent } from 'typeqom';
import { whenIdle } from '../../../../lib/base/device-work';
import { expectQomError } from '../../../support/errors';
import { ioWorld, world } from '../fixtures';

const inert = { read: () => 0, write() {} };

describe('access sizes', () => {
  it.each([
    [{}, 'read8', 1, 0x02, 'r1@1'],
    [{}, 'read32', 4, 0x08070605, 'r4@4'],
    [{}, 'read64', 0, 0x0807060504030201n, 'r4@0 r4@4'],
    [{}, 'read32', 1, 0x05040302, 'r1@1 r2@2 r1@4'],
    [{ max: 1 }, 'read16', 0, 0x0201, 'r1@0 r1@1'],
    [{ unaligned: 'pass' }, 'read32', 1, 0x05040302, 'r4@1'],
    [{ min: 4, narrow: 'widen' }, 'read8', 6, 0x07, 'r4@4'],
    [{ min: 4, narrow: 'widen' }, 'read32', 1, 0x05040302, 'r4@0 r4@4'],
  ])('%j turns %s at %d into calls that fit', (accessSizes, method, offset, value, expected) => {
    const { bus, calls, log } = ioWorld({ accessSizes });
    expect([bus[method](0x100 + offset), calls.join(' '), log]).toEqual([value, expected, []]);
  });

  it.each([
    [{ min: 4 }, 'read16', 0, 'whole words of 4 bytes'],
    [{ max: 2, wide: 'refuse' }, 'read32', 0, 'at most 2'],
    [{ unaligned: 'refuse' }, 'read16', 1, 'only aligned'],
  ])('%j refuses and logs %s at %d', (accessSizes, method, offset, reason) => {
    const { bus, calls, log } = ioWorld({ accessSizes });
    expect(bus[method](0x100 + offset)).toBe(0);
    bus[method.replace('read', 'write')](0x100 + offset, 1);
    expect(calls).toEqual([]);
    expect(log).toEqual([expect.stringContaining(reason), expect.stringContaining(reason)]);
  });

  it('widens a write with zeros in the other lanes, and reads nothing', () => {
    const { bus, calls } = ioWorld({ accessSizes: { min: 4, narrow: 'widen' } });
    bus.write8(0x106, 0xab);
    expect(calls).toEqual(['w4@4=ab0000']);
  });

  it('cuts a block into the widest aligned accesses, whatever the rules for values', () => {
    const { bus, calls } = ioWorld({ accessSizes: { wide: 'refuse', unaligned: 'refuse' } });
    bus.write(0x101, Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8));
    expect(calls).toEqual(['w1@1=1', 'w2@2=302', 'w4@4=7060504', 'w1@8=8']);
  });

  it('gives 8 bytes whole to read64 and write64', () => {
    let held = 0n;
    const { bus, calls } = ioWorld({ read64: () => held + 1n, write64: (_, v) => (held = v) });
    bus.write64(0x108, 2n ** 63n);
    expect([bus.read64(0x108), calls]).toEqual([2n ** 63n + 1n, []]);
  });
});

describe('byte order', () => {
  it.each([
    ['little', undefined, 'w4@0=11223344'],
    ['big', undefined, 'w4@0=11223344'],
    ['big', 'big', 'w4@0=11223344'],
    ['little', 'big', 'w4@0=44332211'],
    ['big', 'little', 'w4@0=44332211'],
  ])('of a %s space and a %s device swaps only if they differ', (space, byteOrder, call) => {
    const { bus, calls } = ioWorld({ byteOrder });
    bus.byteOrder = space;
    bus.write32(0x100, 0x11223344);
    expect(calls).toEqual([call]);
    expect(bus.read32(0x100)).toBe(call.endsWith('44') ? 0x04030201 : 0x01020304);
  });

  it('puts the high half first when a big-endian access is split', () => {
    const { bus, calls } = ioWorld();
    bus.byteOrder = 'big';
    bus.write64(0x100, 0x1_0000_0002n);
    expect(calls).toEqual(['w4@0=1', 'w4@4=2']);
  });
});

describe('a handler', () => {
  it('gets and gives unsigned values of the size of the access', () => {
    const { bus, calls } = ioWorld({ read: () => -1 });
    bus.write32(0x100, -1);
    bus.write8(0x100, 0x1ff);
    expect(calls).toEqual(['w4@0=ffffffff', 'w1@0=ff']);
    expect([bus.read16(0x100), bus.read32(0x100)]).toEqual([0xffff, 0xffffffff]);
  });

  it('must return a number', () => {
    const { bus } = ioWorld({ read() {} });
    expectQomError(() => bus.read32(0x104), 'invalid-value', "'regs' of /objects/dev", '0x4');
  });

  it('leaves its device usable when it throws', () => {
    const { bus, log } = ioWorld({ write: () => JSON.parse('{') });
    expect(() => bus.write64(0x100, 0)).toThrow(/JSON/);
    const step = jest.fn();
    whenIdle(step);
    expect([bus.read8(0x100), log, step.mock.calls.length]).toEqual([1, [], 1]);
  });

  it('has what it defers run after the whole access', () => {
    const order = [];
    const { bus } = ioWorld({
      write(offset) {
        whenIdle(() => order.push('idle'));
        order.push(offset);
      },
    });
    bus.write64(0x100, 0);
    expect(order).toEqual([0, 4, 'idle', 'idle']);
  });

  it('hears no more of an access once it has removed its device', () => {
    const write = jest.fn(() => unparent(owner));
    const { bus, owner } = ioWorld({ write });
    bus.write64(0x100, 0);
    expect([write.mock.calls.length, bus.map()]).toEqual([1, []]);
  });

  it('may be a method of a class', () => {
    class Latch {
      held = 3;
      read() {
        return this.held;
      }
      write() {}
    }
    const { owner, bus } = world();
    mapRegion(addIo(owner, 'latch', 4, new Latch()), 0, { into: bus });
    expect(bus.read32(0)).toBe(3);
  });

  it('is not run by peek or load', () => {
    const { bus, calls } = ioWorld();
    expect([...bus.peek(0x100, 2)]).toEqual([0, 0]);
    expectQomError(() => bus.load(0x100, Uint8Array.of(1)), 'out-of-range', "I/O region 'regs'");
    expect(calls).toEqual([]);
  });

  it('is inspected through its own peek, at any alignment', () => {
    const peek = (offset) => 0x04030201 + offset * 0x01010101;
    const { bus, calls, log } = ioWorld({ peek, accessSizes: { min: 4, narrow: 'widen' } });
    expect([[...bus.peek(0x103, 6)], calls, log]).toEqual([[4, 5, 6, 7, 8, 9], [], []]);
  });

  it.each([
    [undefined, 'takes an object'],
    [{ read: () => 0 }, 'write must be a function'],
    [{ ...inert, reentrent: true }, "'reentrant'"],
    [{ ...inert, byteOrder: 'native' }, 'byte order'],
    [{ ...inert, read64: () => 0n }, 'both read64 and write64'],
    [{ ...inert, accessSizes: { min: 4, max: 2 } }, 'from 4 to 2'],
    [{ ...inert, accessSizes: { max: 3 } }, 'from 1 to 3'],
    [{ ...inert, accessSizes: { wide: 'pass' } }, 'wide accesses'],
  ])('is refused as %j', (handlers, text) => {
    expectQomError(() => addIo(world().owner, 'regs', 4, handlers), 'invalid-argument', text);
  });
});

describe('block handlers', () => {
  function withBlocks(blocks) {
    const made = world();
    const peek = (offset) => 0x04030201 + offset * 0x01010101;
    const handlers = { read: () => 9, write() {}, peek, accessSizes: { min: 4 } } as const;
    mapRegion(addIo(made.owner, 'frame', 16, handlers, blocks), 0x100, { into: made.bus });
    return made;
  }
  const read = (offset, length) => Uint8Array.from({ length }, (_, at) => offset + at + 1);

  it("get the region's part of a block in one call, and leave values to the others", () => {
    const write = jest.fn();
    const { bus } = withBlocks({ read, write });
    bus.write(0xff, Uint8Array.of(1, 2, 3, 4));
    bus.write32(0x100, 0);
    expect(write.mock.calls).toEqual([[0, Uint8Array.of(2, 3, 4)]]);
    expect([[...bus.read(0x10d, 4)], bus.read32(0x100)]).toEqual([[14, 15, 16, 0], 9]);
    expect(bus.peek(0x101, 6)).toEqual(bus.read(0x101, 6));
  });

  it('are under the re-entrancy guard', () => {
    const { bus, log } = withBlocks({ write: (_, bytes) => bus.write(0x100, bytes) });
    bus.write(0x100, Uint8Array.of(1));
    expect(log).toEqual([expect.stringContaining('not reentrant')]);
  });

  it.each([undefined, [1, 2], Uint8Array.of(1)])('may not give %j for two bytes', (block) => {
    const { bus } = withBlocks({ read: () => block });
    expectQomError(() => bus.read(0x100, 2), 'invalid-value', 'Uint8Array');
  });

  it.each([null, {}, { read: 1 }, { raed: read }])('are refused as %j', (blocks) => {
    expectQomError(() => withBlocks(blocks), 'invalid-argument', 'blocks');
  });
});

describe('re-entry', () => {
  function readWithin(address, options = {}) {
    let seen;
    const made = ioWorld({ write: () => (seen = made.bus.read8(address)), ...options });
    mapRegion(addIo(made.owner, 'second', 4, { ...inert, read: () => 2 }), 0x200, {
      into: made.bus,
    });
    mapRegion(addIo(made.system.root, 'other', 4, { ...inert, read: () => 3 }), 0x300, {
      into: made.bus,
    });
    made.bus.write8(0x100, 0);
    return { ...made, seen };
  }

  it.each([0x100, 0x200])('into any region of the same device is refused and logged', (address) => {
    const { seen, log, bus } = readWithin(address);
    expect([seen, log]).toEqual([
      0,
      [expect.stringMatching(/^guest-error .objects.dev.*reentrant/)],
    ]);
    expect(bus.read8(address)).toBe(address >> 8);
  });

  it('is allowed if the region opts in', () => {
    expect(readWithin(0x100, { reentrant: true })).toMatchObject({ seen: 1, log: [] });
  });

  it('is not the case for an access to another owner', () => {
    expect(readWithin(0x300)).toMatchObject({ seen: 3, log: [] });
  });
});

describe('an unimplemented region', () => {
  it('logs each access, and lies beneath other regions', () => {
    const { owner, bus, log } = ioWorld();
    mapRegion(addUnimplemented(owner, 'gpio', 0x1000), 0, { into: bus });
    bus.write32(8, 0xab);
    expect([bus.read64(1), bus.read8(0x100)]).toEqual([0n, 1]);
    expect(log).toEqual([
      "unimplemented /objects/dev: Write of 4 bytes (0xab) at 0x8 in 'gpio'.",
      "unimplemented /objects/dev: Read of 8 bytes at 0x1 in 'gpio'.",
    ]);
  });
});
