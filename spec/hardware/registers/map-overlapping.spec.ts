import { Machine, SysBusDevice, addUnimplemented, addressSpaceOf, child } from 'typeqom';
import { create, exposeMmio, mapOverlapping, onWrite, qomType, register } from 'typeqom';
import { onTrace, startMachine, systemOf } from 'typeqom';
import { expectQomError } from '../../support/errors';

@qomType('spi')
class Spi extends SysBusDevice {
  static override mmioSize = 0x20;
  writes: number[] = [];
  afterWrite = () => {};

  @register(0x0) mode = 0x1122_3344;
  @register(0x4, { access: 'write-only' }) transmit = 0;
  @register(0x8, { access: 'read-only' }) status = 5;

  @onWrite('mode')
  protected note(value: number) {
    this.writes.push(value);
    this.afterWrite();
  }
}

@qomType('i2c')
class I2c extends SysBusDevice {
  @register(0x0) mode = 0xaabb_ccdd;
  @register(0x4, { access: 'read-only' }) receive = 6;
  @register(0x10) own = 7;
}

@qomType('my-i2c')
class MyI2c extends I2c {}

@qomType('flag')
class Flag extends SysBusDevice {
  static override mmioSize = 1;
  @register(0x0, { bits: 8 }) flag = 0x99;
}

@qomType('big-flag')
class BigFlag extends SysBusDevice {
  static override readonly byteOrder = 'big';
  @register(0x0) word = 0x0102_0304;
}

@qomType('blank')
class Blank extends SysBusDevice {
  constructor() {
    super();
    exposeMmio(this, addUnimplemented(this, 'blank', 0x1000));
  }
}

let places: [SysBusDevice, number][] = [];

@qomType('crowded-machine')
class Crowded extends Machine {
  @child() readonly parts = places.map(([device]) => device);

  protected override realize() {
    mapOverlapping(this, places);
  }
}

function boot(given: typeof places = []) {
  places = given;
  const machine = startMachine(Crowded);
  const said: string[] = [];
  onTrace(systemOf(machine), 'guest-error', ({ message }) => void said.push(message));
  return { machine, bus: addressSpaceOf(machine), said };
}

const at = (address: number, ...devices: SysBusDevice[]) =>
  devices.map((device): [SysBusDevice, number] => [device, address]);

it('keeps every register within reach, and lets the first answer where several could', () => {
  const { bus, said } = boot(at(0x100, create(Blank), create(Spi), create(I2c)));
  expect([0x100, 0x104, 0x108, 0x110].map((each) => bus.read32(each))).toEqual([
    0x1122_3344, 6, 5, 7,
  ]);
  expect(said).toEqual([]);
});

it('lets a subclass answer before its plain neighbours', () => {
  expect(boot(at(0x100, create(Spi), create(MyI2c))).bus.read32(0x100)).toBe(0xaabb_ccdd);
});

it('gives a write to each writable register, and logs nothing of the others', () => {
  const [spi, i2c] = [create(Spi), create(I2c)];
  const { bus, said } = boot(at(0x100, spi, i2c));
  bus.write32(0x100, 8);
  bus.write32(0x104, 9);
  expect([spi.mode, i2c.mode, spi.transmit, i2c.receive, ...said]).toEqual([8, 8, 9, 6]);
});

it('logs once an access that no register takes', () => {
  const { bus, said } = boot(at(0x100, create(Spi), create(I2c)));
  expect(bus.read32(0x10c)).toBe(0);
  expect(said).toEqual([expect.stringContaining('where no register is')]);
});

it('logs a refused access against the register that refuses it', () => {
  const { bus, said } = boot(at(0x100, create(I2c), create(Spi)));
  bus.write32(0x108, 1);
  expect(said).toEqual([expect.stringContaining('Write of status, which is read-only')]);
});

it('joins the bytes of several devices in one read', () => {
  const { bus } = boot([...at(0x101, create(Flag)), ...at(0x100, create(Spi))]);
  expect(bus.read32(0x100)).toBe(0x1122_9944);
});

it("runs a register's hooks once, though another device covers only part of it", () => {
  const [spi, flag] = [create(Spi), create(Flag)];
  boot([...at(0x100, spi), ...at(0x101, flag)]).bus.write32(0x100, 0x0102_0304);
  expect([...spi.writes, flag.flag]).toEqual([0x0102_0304, 3]);
});

it('lets a hook reach another device in the same stretch', () => {
  const [spi, i2c] = [create(Spi), create(I2c)];
  const { bus, said } = boot(at(0x100, spi, i2c));
  spi.afterWrite = () => bus.write32(0x110, 1);
  bus.write32(0x100, 0);
  expect([i2c.own, ...said]).toEqual([1]);
});

it("refuses a hook's access to its own device", () => {
  const spi = create(Spi);
  const { bus, said } = boot(at(0x100, spi, create(I2c)));
  spi.afterWrite = () => bus.write32(0x100, 2);
  bus.write32(0x100, 1);
  expect([...spi.writes, ...said]).toEqual([1, expect.stringContaining('not reentrant')]);
});

it('keeps the byte order of each device', () => {
  const { bus } = boot([...at(0x100, create(BigFlag)), ...at(0xf8, create(I2c))]);
  expect([bus.read8(0x100), bus.read32(0x100), bus.read8(0x108)]).toEqual([1, 0x0403_0201, 7]);
});

it('refuses anything but a list of pairs', () => {
  const { machine } = boot();
  const flat = [create(Spi), 0x100] as never;
  expectQomError(() => mapOverlapping(machine, flat), 'invalid-argument', /pairs/);
});
