import { addressSpaceOf, bitFields, create, listRegisters, mapDevice, mmioOf } from 'typeqom';
import { RegisterGroup, registerSpaceOf } from 'typeqom';
import { checkType } from 'typeqom/testing';
import { expectQomError } from '../../../support/errors';
import { define, rigOf } from '../fixtures';

function mapped(registers, statics = {}) {
  const parts = rigOf(registers, { parent: 'sys-bus-device', statics });
  mapDevice(parts.device, 0);
  return { ...parts, bus: addressSpaceOf(parts.system) };
}

describe('partial accesses', () => {
  const narrow = {
    a: [0, 0x11, { bits: 8 }],
    b: [1, 0x22, { bits: 8 }],
    c: [2, 0x433, { bits: 12 }],
  };

  it('reach the bytes that they cover, of as many registers', () => {
    const { device, bus, log } = mapped({ ...narrow, d: [4, 0x8877_6655] });
    expect([bus.read32(0), bus.read8(3), bus.read32(3)]).toEqual([0x0433_2211, 4, 0x7766_5504]);
    bus.write16(1, 0xbbaa);
    bus.write8(3, 0xff);
    expect([device.a, device.b, device.c, log]).toEqual([0x11, 0xaa, 0xfbb, []]);
  });

  it('reach either half of a 64-bit register', () => {
    const { device, bus } = mapped({ wide: [0, 0x1111_2222_3333_4444n] });
    bus.write32(4, 0xffff_0000);
    expect([bus.read32(0), bus.read64(0)]).toEqual([0x3333_4444, 0xffff_0000_3333_4444n]);
    bus.write64(0, 1n);
    expect(device.wide).toBe(1n);
  });

  it('count bytes from the top in a big-endian device', () => {
    const registers = { half: [0, 0x1122, { bits: 16 }], word: [4, 0x3344_5566] };
    const { guest } = rigOf(registers, { statics: { byteOrder: 'big' } });
    guest.write(7, 0xff, 1);
    for (let round = 0; round < 2; round++) {
      expect([guest.read(0), guest.read(4, 1)]).toEqual([0x1122_0000, 0x33]);
    }
    expect(guest.read64(0)).toBe(0x1122_0000_3344_55ffn);
  });

  it("stand for the whole register at its own offset, and miss it elsewhere, with 'whole'", () => {
    const { bus, log } = mapped({ a: [0, 0x1234_5678], b: [4, 9] }, { partialAccess: 'whole' });
    expect([bus.read8(0), bus.read16(2), bus.read64(0)]).toEqual([0x78, 0, 0x9_1234_5678n]);
    bus.write8(0, 0xab);
    bus.write8(1, 0xcd);
    expect(bus.read32(0)).toBe(0xab);
    expect(log[1]).toBe('guest-error: Write of 1 byte at offset 0x1, where no register starts.');
  });
});

describe('shared offsets', () => {
  it('send reads to the readable register and writes to the writable one', () => {
    const { device, guest, log } = rigOf({
      tx: [0, 0, { access: 'write-only' }],
      rx: [0, 5, { access: 'read-only', shared: true }],
    });
    guest.write(0, 7);
    expect([guest.read(0), device.tx, log]).toEqual([5, 7, []]);
  });

  it('write every view, and read the one that fits the access, or else the first', () => {
    const { device, guest } = rigOf({
      word: [0, 0x1111_1111],
      half: [0, 0x2222, { bits: 16, shared: true }],
    });
    expect([4, 2, 1, 2].map((size) => guest.read(0, size))).toEqual([
      0x1111_1111, 0x2222, 0x11, 0x2222,
    ]);
    guest.write(1, 0xff, 1);
    expect([device.word, device.half]).toEqual([0x1111_ff11, 0xff22]);
  });
});

describe('the region of a SysBusDevice', () => {
  it("has the type's name and just enough words, unless the class says otherwise", () => {
    const region = mmioOf(mapped({ a: [8, 0, { bits: 8 }] }).device);
    expect([region.name, region.size]).toEqual([expect.stringMatching(/^plain-reg/), 12n]);
    const named = mmioOf(mapped({ a: [8, 0] }, { mmioName: 'regs', mmioSize: 0x1000 }).device);
    expect([named.name, named.size]).toEqual(['regs', 0x1000n]);
  });

  it('reads zero and logs where no register is', () => {
    const { bus, log } = mapped({ a: [0, 1], far: [0x1000_0000, 2] });
    expect([4, 0x1000_0000, 0x1000_0000].map((at) => bus.read32(at))).toEqual([0, 2, 2]);
    expect(log).toEqual(['guest-error: Read of 4 bytes at offset 0x4, where no register is.']);
  });

  it('leaves nothing behind', () => {
    expect(() => checkType(define({ a: [0, 1] }, { parent: 'sys-bus-device' }))).not.toThrow();
  });
});

it('reads whatever the device stored as an unsigned value of its width', () => {
  const { device, guest } = rigOf({ a: [0, 1 << 31], b: [4, 0, { bits: 8 }] });
  expect(device.a).toBe(0x8000_0000);
  Object.assign(device, { a: -2, b: 0x1ff });
  expect([0, 0, 4, 4].map((at) => guest.read(at))).toEqual([0xffff_fffe, 0xffff_fffe, 0xff, 0xff]);
});

it('lists registers with their fields, and none for an object without any', () => {
  const Ctrl = bitFields({ mode: { bits: [5, 4], values: { fast: 3 }, description: 'Speed' } });
  const { device, guest } = rigOf({ ctrl: [4, new Ctrl(0x10), { description: 'Control' }] });
  guest.write(4, 0x30);
  const fields = [{ name: 'mode', highest: 5, lowest: 4, value: 3, valueName: 'fast' }];
  expect(listRegisters(device)).toMatchObject([
    { name: 'ctrl', description: 'Control', offset: 4, value: 0x30, resetValue: 0x10, fields },
  ]);
  expect(listRegisters(create('container'))).toEqual([]);
});

it('takes a group without decorators from its static lists', () => {
  class Pair extends RegisterGroup {
    static registers = [{ member: 'low', offset: 0 }];
    static registerHooks = [{ method: 'twice', on: 'read', registers: ['low'] }];
    low = 4;
    twice(value) {
      return 2 * value;
    }
  }
  expect(rigOf({ pair: [8, undefined, { group: Pair }] }).guest.read(8)).toBe(8);
});

it.each([
  [[-4, 0], 'out-of-range', 'The offset of'],
  [[0, 0, { bits: 65 }], 'out-of-range', 'from 1 to 64'],
  [[0, 0, { mask: 0x100, bits: 8 }], 'out-of-range', 'The mask of'],
  [[0, 0x100, { bits: 8 }], 'out-of-range', 'The reset value of'],
  [[0, 1.5], 'out-of-range', 'not 1.5'],
  [[0, undefined], 'invalid-register', 'Initialize it with its reset value'],
  [[0, 0, { bits: 64 }], 'invalid-register', 'but holds a number'],
  [[0, [0], { count: 2 }], 'invalid-register', 'a count of 2'],
  [[0, 0, { stride: 8 }], 'invalid-register', 'is no array'],
  [[0, [0, 0], { stride: 2 }], 'register-overlap', 'r[0]'],
  [[0, new (bitFields({ top: 8 }))(), { bits: 8 }], 'invalid-register', "its field 'top'"],
  [[0x100, 0], 'invalid-register', 'beyond its mmioSize of 0x100'],
])('refuses the register %p', (r, code, text) => {
  expectQomError(() => create(define({ r }, { statics: { mmioSize: 0x100 } })), code, text);
});

it('keeps the low bits of a write by offset, as an address space does', () => {
  const { guest } = rigOf({ a: [0, 0], b: [4, 0] });
  guest.write(0, 0x1234, 1);
  guest.write(4, 2 ** 32 + 5);
  expect([guest.read(0), guest.read(4)]).toEqual([0x34, 5]);
  guest.write64(0, 2n ** 64n + 7n);
  expect(guest.read64(0)).toBe(7n);
});

it('refuses a malformed access by offset', () => {
  const { guest } = rigOf({ a: [0, 0] });
  expectQomError(() => guest.read(0, 3), 'invalid-argument', '1, 2 or 4 bytes');
  expectQomError(() => guest.read(-1), 'out-of-range', 'offset');
  expectQomError(() => guest.write(0, 1.5), 'invalid-argument', 'exact integer');
  expectQomError(
    () => registerSpaceOf(create('container')),
    'unknown-register',
    'Give it a @register',
  );
});
