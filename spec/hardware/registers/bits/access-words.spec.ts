import { bitFields, listRegisters, reset } from 'typeqom';
import { expectQomError } from '../../../support/errors';
import { define, rigOf } from '../fixtures';

// Some of the combinations tried here put a mask on a read-only register, which gives a warning.
beforeEach(() => void jest.spyOn(console, 'warn').mockImplementation(() => undefined));

const WRITES = [
  ['read-write', 0b1010],
  ['read-only', 0b1100],
  ['write-only', 0b1010],
  ['write-once', 0b1010],
  ['write-1-to-clear', 0b0100],
  ['write-1-to-set', 0b1110],
  ['write-1-to-toggle', 0b0110],
  ['write-0-to-clear', 0b1000],
  ['write-0-to-set', 0b1101],
  ['write-0-to-toggle', 0b1001],
  ['write-to-clear', 0b0000],
  ['write-to-set', 0b1111],
];

describe.each(WRITES)('%s, when 1010 is written over 1100,', (access, expected) => {
  it('rules a register, on the first access and on later ones', () => {
    const { device, guest } = rigOf({ r: [0, 0xc000_0000, { access, mask: 0xf000_0000 }] });
    for (let round = 0; round < 2; round++) {
      guest.write(0, 0xa000_0005);
      expect(device.r).toBe((expected << 28) >>> 0);
      reset(device);
    }
  });

  it('rules a field of a 64-bit register, and no other', () => {
    const Wide = bitFields({ low: [3, 0], high: { bits: [63, 60], access } }, { bits: 64 });
    const { device, guest } = rigOf({ r: [0, new Wide(0xcn << 60n)] });
    guest.write64(0, (0xan << 60n) | 0x15n);
    expect(device.r.value).toBe((BigInt(expected) << 60n) | 5n);
  });

  it('leaves alone the bytes that a narrow write misses', () => {
    const { device, guest } = rigOf({ r: [0, 0x5a5a_0c5a, { access, mask: 0xffff_0fff }] });
    guest.write(1, 0x0a, 1);
    expect(device.r).toBe(0x5a5a_005a | (expected << 8));
  });
});

it('clears or sets on a read only the bytes that were read, and nothing on inspection', () => {
  const { device, guest } = rigOf({
    cleared: [0, 0x1234, { access: ['read-only', 'clear-on-read'] }],
    set: [4, 0, { access: 'set-on-read', bits: 8 }],
  });
  expect([guest.peek(0), listRegisters(device)[0].value]).toEqual([0x1234, 0x1234]);
  expect([guest.read(1, 1), guest.read(0), guest.read(0)]).toEqual([0x12, 0x34, 0]);
  expect([guest.read(4), guest.read(4)]).toEqual([0, 0xff]);
});

it('takes one write to write-once bits for each reset, and logs a second that differs', () => {
  const Lock = bitFields({ key: { bits: [7, 0], access: 'write-once' }, free: [15, 8] });
  const { device, guest, log } = rigOf({ lock: [0, new Lock()] });
  for (const value of [0x0101, 0x0201, 0x0302]) guest.write(0, value);
  expect(guest.read(0)).toBe(0x0301);
  expect(log).toEqual(['guest-error: Second write to write-once bits of lock.']);
  reset(device);
  guest.write(0, 2);
  expect(guest.read(0)).toBe(2);
});

it('reads write-only fields as zero, and keeps the reset value of reserved bits', () => {
  const Mixed = bitFields({ go: { bits: 0, access: 'write-only' }, on: 1 });
  const { guest, log } = rigOf({ r: [0, new Mixed(0x80)] });
  guest.write(0, 0x7f);
  expect([guest.read(0), log]).toEqual([0x82, []]);
});

it("gives a field the register's access unless it has its own", () => {
  const Mixed = bitFields({ fixed: 0, free: { bits: 1, access: 'read-write' } });
  const { guest } = rigOf({ r: [0, new Mixed(), { access: 'read-only' }] });
  guest.write(0, 3);
  expect(guest.read(0)).toBe(2);
});

it('logs each access to an unimplemented register, and each change of such a field', () => {
  const Ctrl = bitFields({ on: 0, dma: { bits: 1, unimplemented: true } });
  const { guest, log } = rigOf({
    ctrl: [0, new Ctrl()],
    trim: [4, 0, { unimplemented: true, name: 'TRIM' }],
  });
  for (const value of [1, 3, 2]) guest.write(0, value);
  guest.write(4, 0x12);
  expect([guest.read(4), guest.read(4), guest.peek(4)]).toEqual([0x12, 0x12, 0x12]);
  expect(log).toEqual([
    'unimplemented: Change of ctrl.dma, which is not implemented.',
    'unimplemented: Write of 0x12 to TRIM, which is not implemented.',
    ...Array(2).fill('unimplemented: Read of TRIM, which is not implemented.'),
  ]);
});

it.each([
  ['write-one-to-clear', "Did you mean 'write-1-to-clear'?"],
  [['write-1-to-set', 'write-1-to-clear'], 'cannot be both'],
  [['read-only', 'write-only'], 'cannot be both'],
  [['write-only', 'clear-on-read'], 'cannot be both'],
])('refuses the access %p', (access, text) => {
  expectQomError(() => define({ r: [0, 0, { access }] }), 'invalid-argument', text);
});
