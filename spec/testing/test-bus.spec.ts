import { SysBusDevice, addIo, addRam, addressSpaceOf, create, exposeMmio } from 'typeqom';
import { logGuestError, logUnimplemented, qomType, resetPhase } from 'typeqom';
import { freshSystem, testBus, traceGuestLog } from 'typeqom/testing';

@qomType('latch')
class Latch extends SysBusDevice {
  held = 0;

  protected override realize() {
    const handlers = { read: () => this.held, write: (_, value) => (this.held = value) };
    exposeMmio(this, addIo(this, 'latch', 4, handlers));
    exposeMmio(this, addRam(this, 'buffer', 64));
  }

  @resetPhase('enter')
  protected clear() {
    this.held = 7;
  }
}

beforeEach(() => void freshSystem());

describe('testBus', () => {
  it('realizes and resets a device, and reaches it by offset without mapping it', () => {
    const latch = create(Latch);
    expect(testBus(latch).read32(0)).toBe(7);
    expect(addressSpaceOf(latch).map()).toEqual([]);
  });

  it('leaves a realized device as it is', () => {
    const latch = create(Latch);
    testBus(latch).write32(0, 9);
    expect(testBus(latch).read32(0)).toBe(9);
  });

  it('maps the chosen region in system memory if given an address', () => {
    const latch = create(Latch);
    testBus(latch, { at: 0x4000, index: 1 }).write8(0x4020, 5);
    expect(addressSpaceOf(latch).read8(0x4020)).toBe(5);
    expect(testBus(latch, { index: 1 }).read8(0x20)).toBe(5);
  });

  it('has the guest log at hand', () => {
    const bus = testBus(create(Latch));
    bus.read8(4);
    expect(bus.log).toEqual([
      'guest-error /machine/unattached/device[0]: Read of 1 byte at 0x4, where nothing is mapped.',
    ]);
  });
});

describe('traceGuestLog', () => {
  it('lists both classes in order, for its own system only', () => {
    const stranger = create(Latch);
    const log = traceGuestLog(freshSystem());
    logUnimplemented(create(Latch), 'No parity.', 'ctrl');
    logGuestError(stranger, 'Elsewhere.');
    logGuestError(create(Latch), 'Too fast.');
    expect(log).toEqual(['unimplemented latch ctrl: No parity.', 'guest-error latch: Too fast.']);
  });
});
