import { Device, Line, SerialPort, SysBusDevice, Timer, addIo, exposeMmio, gpioIn } from 'typeqom';
import {
  QomObject,
  gpioOut,
  onRead,
  onWrite,
  qomType,
  register,
  resetPhase,
  serial,
} from 'typeqom';
import * as parts from 'typeqom/devices';
import { checkSnapshot } from 'typeqom/testing';
import { Mps2An385 } from '../../samples/mps2';
import { WrenBoard } from '../../samples/svd';
import { WrenMachine } from '../../samples/svd/wren';

@qomType('private-sum')
class PrivateSum extends SysBusDevice {
  @register(0x840) data = 0;
  #sum = 0;
  @onWrite('data') protected add(value) {
    this.#sum = (this.#sum + value) >>> 0;
  }
  @onRead('data') protected total() {
    return this.#sum;
  }
}

@qomType('closure-count')
class ClosureCount extends SysBusDevice {
  protected override realize() {
    let count = 0;
    exposeMmio(this, addIo(this, 'io', 4, { read: () => count++ & 0xff, write() {} }));
  }
}

@qomType('private-divider')
class PrivateDivider extends Device {
  @gpioOut() readonly out = new Line();
  #edges = 0;
  @gpioIn() protected count() {
    this.out.set(++this.#edges % 7 === 0);
  }
}

@qomType('private-blinker')
class PrivateBlinker extends Device {
  @gpioOut() readonly out = new Line();
  #ticks = 0;
  private readonly timer: Timer = new Timer(this, () => {
    this.out.set(++this.#ticks % 7 === 0);
    this.timer.after(1000);
  });
  @resetPhase('exit') protected begin() {
    this.timer.after(1000);
  }
}

@qomType('private-echo')
class PrivateEcho extends Device {
  #last = 0;
  @serial() readonly port: SerialPort = new SerialPort({
    receive: (byte) => {
      this.port.write(this.#last);
      this.#last = byte;
    },
  });
}

@qomType('private-i2c')
class PrivateI2c extends parts.I2cSlave {
  #sum = 0;
  write(byte) {
    this.#sum += byte;
    return true;
  }
  read() {
    return this.#sum;
  }
}

@qomType('private-spi')
class PrivateSpi extends parts.SpiPeripheral {
  #sum = 0;
  transfer(word) {
    return (this.#sum += word) & 0xff;
  }
}

@qomType('tally')
class Tally extends Device {
  seen = 0;
  #hidden = 0;
  add(amount: number) {
    return { seen: (this.seen += amount), hidden: (this.#hidden += amount) };
  }
}

@qomType('no-device')
class NoDevice extends QomObject {}

it.each([
  ['a #private field behind a register', PrivateSum],
  ["a closure's variable", ClosureCount],
  ['state that only an input changes', PrivateDivider],
  ['state that only time changes', PrivateBlinker],
  ['state behind a serial port', PrivateEcho],
  ['state in an I2C chip', PrivateI2c],
  ['state in an SPI chip', PrivateSpi],
])('finds %s', (_, type: new () => Device) => {
  expect(() => checkSnapshot(type)).toThrow(/goes on differently after a restore \(seed 1\)/);
});

it('shows the step that differs, which is the same for the same seed', () => {
  const failure = (seed) => {
    try {
      return checkSnapshot(PrivateSum, { seed });
    } catch (error) {
      return (error as Error).message.replace(/seed \d+/, '');
    }
  };
  expect(failure(7)).toMatch(/original: read32\(0x40000840\) gives .*\n {2}restored: read32/);
  expect(failure(7)).toBe(failure(7));
  expect(failure(7)).not.toBe(failure(8));
});

it("compares what the user's own steps return", () => {
  checkSnapshot(Tally, { steps: 200, drive: (tally, random) => tally.add(random(9)).seen });
  expect(() => checkSnapshot(Tally, { drive: (tally, random) => tally.add(random(9)) })).toThrow(
    'restored: drive() gives',
  );
});

it('refuses a check that could not fail', () => {
  expect(() => checkSnapshot(Tally)).toThrow('nothing to check');
  expect(() => checkSnapshot(PrivateSum, { steps: 1 })).toThrow('The number of steps');
  expect(() => checkSnapshot(NoDevice as never)).toThrow('takes a device or a machine');
});

const PROPS = {
  At24cEeprom: { romSize: 256 },
  CmsdkUart: { pclkFrq: 25_000_000 },
  Led: { color: 'green' },
  Mps2Scc: { lenOscclk: 3 },
  OrIrq: { numLines: 3 },
  SplitIrq: { numLines: 3 },
  UnimplementedDevice: { name: 'gap', size: 0x100n },
};
const ABSTRACT = ['I2cSlave', 'SpiFlash', 'SpiPeripheral'];
const concreteParts = Object.entries(parts).filter(
  ([name, part]) => part.prototype instanceof Device && !ABSTRACT.includes(name),
);

it.each(concreteParts)('passes the part %s', (name, part) => {
  // Each restore of a flash chip handles megabytes.
  const steps = part.prototype instanceof parts.SpiFlash ? 100 : 1000;
  checkSnapshot(part as new () => Device, { steps, props: () => PROPS[name] });
});

it.each([WrenMachine, WrenBoard, Mps2An385])('passes the machine %p', (machine) => {
  checkSnapshot(machine as typeof WrenMachine, { steps: 1000 });
});
