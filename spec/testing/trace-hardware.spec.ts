import { Clock, Line, SysBusDevice, Timer, addIo, advanceTime, beforeWrite } from 'typeqom';
import { bitFields, connect, create, exposeMmio, gpioIn, gpioInOf, gpioOut } from 'typeqom';
import { onWrite, qomType, refuseAccess, register, registerSpaceOf, setClock } from 'typeqom';
import { systemOf } from 'typeqom';
import { freshSystem, testBus, traceHardware } from 'typeqom/testing';

const Ctrl = bitFields({ enable: 0, speed: { bits: [5, 4], values: { slow: 0, fast: 3 } } });

@qomType('fan')
class Fan extends SysBusDevice {
  static override mmioSize = 0x100;
  calls = 0;
  readonly timer = new Timer(this, () => this.irq.lower());
  @gpioOut('irq') readonly irq = new Line();
  @register(0x0) readonly ctrl = new Ctrl();
  @register(0x4, { access: 'write-1-to-clear' }) flags = 3;
  @register(0x8, { access: 'read-only' }) serial = 7;
  @register(0xc) key = 0;
  @register(0x10) wide = 0n;
  @register(0x18) get computed() {
    this.calls++;
    return new Ctrl(1);
  }
  set computed(_) {}

  @gpioIn('stall') protected stall() {}

  @onWrite('ctrl') protected start() {
    this.irq.set(Boolean(this.ctrl.enable));
  }

  @beforeWrite('key') protected vet(value) {
    if (value === 2) refuseAccess('it is locked');
    return value === 1 ? false : value + 1;
  }

  protected override realize() {
    exposeMmio(this, addIo(this, 'window', 32, { read: () => 0x1234, write() {} }));
  }
}

const texts = (trace) => trace.map((line) => line.split(' ').slice(2).join(' '));
let fan, bus;

beforeEach(() => {
  freshSystem();
  fan = create(Fan);
  bus = testBus(fan);
});

describe('traceHardware', () => {
  it('gives the time, the device and the changed fields, with a write ahead of its effects', () => {
    const trace = traceHardware(fan);
    connect(fan.irq, gpioInOf(fan, 'stall'));
    advanceTime(fan, 1_000_000_500);
    bus.write32(0, 0x31);
    fan.irq.raise();
    expect(trace[0]).toMatch(/^1\.000000500 \/machine\/unattached\/device\[0\] write/);
    expect(texts(trace)).toEqual([
      'write ctrl = 0x00000031 (enable: 0 -> 1, speed: slow -> fast)',
      'output irq[0] = 1',
      'input stall[0] = 1',
    ]);
  });

  it.each([
    ['read computed = 0x00000001 (enable: 1)', () => bus.read32(0x18)],
    ['write flags = 0x00000001 (holds 0x00000002)', () => bus.write32(4, 1)],
    ['write serial = 0x00000001 (ignored)', () => bus.write32(8, 1)],
    ['write key = 0x00000001 (ignored)', () => bus.write32(0xc, 1)],
    ['write key = 0x00000002 (ignored)', () => bus.write32(0xc, 2)],
    ['write key = 0x00000003 (holds 0x00000004)', () => bus.write32(0xc, 3)],
    ['write ctrl = 0x00001200 (bits 15:8)', () => bus.write8(1, 0x12)],
    ['write wide = 0x8000000000000001', () => bus.write64(0x10, 2n ** 63n + 1n)],
    ['read +0x40 = 0x0000 (no register)', () => bus.read16(0x40)],
    ['read serial = 0x00000007', () => registerSpaceOf(fan).read(8)],
    ['read window+0x2 = 0x1234', () => testBus(fan, { index: 1 }).read16(2)],
    ['write window+0x0 (16 bytes)', () => testBus(fan, { index: 1 }).write(0, new Uint8Array(16))],
  ])('gives one line for an access: %s', (line, access) => {
    const trace = traceHardware(fan);
    access();
    expect(texts(trace)).toEqual([line]);
  });

  it('sees accesses that had a fast path, and calls no getter for itself', () => {
    const getterCalls = () => {
      fan.calls = 0;
      bus.write32(0x18, bus.read32(0x18));
      return fan.calls;
    };
    getterCalls();
    const untraced = getterCalls();
    const trace = traceHardware(fan);
    expect(getterCalls()).toBe(untraced);
    expect(trace).toHaveLength(2);
  });

  it('shows clocks and timers', () => {
    const trace = traceHardware(systemOf(fan), 'clocks', 'timers');
    setClock(create(Clock), { hz: 50 });
    fan.timer.after(5);
    advanceTime(fan, 9);
    expect(trace).toEqual([
      '0.000000000 clock clock = 50 Hz',
      '0.000000005 /machine/unattached/device[0] timer fires',
    ]);
  });

  it('leaves out peeks, other devices and other kinds', () => {
    const trace = traceHardware(fan, 'registers');
    bus.peek(0, 4);
    testBus(create(Fan)).read32(0);
    fan.irq.raise();
    expect(trace).toEqual([]);
  });

  it('refuses an unknown kind', () => {
    expect(() => traceHardware(fan, 'register')).toThrow(/registers/);
  });
});
