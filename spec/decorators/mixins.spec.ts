import {
  alias,
  child,
  Clock,
  clockIn,
  clockOut,
  create,
  Device,
  getProperty,
  gpioIn,
  gpioOut,
  hook,
  isA,
  Line,
  link,
  onClock,
  onRead,
  onWrite,
  property,
  qomType,
  realize,
  register,
  registerType,
  reset,
  resetPhase,
  serial,
  SerialPort,
  setClock,
  setIrq,
  setProperty,
  typeInfo,
  registerSpaceOf,
} from 'typeqom';
import { expectQomError } from '../support/errors';
import { isLegacy } from './dialect';

let types = 0;
const fresh = () => qomType(`type-${++types}`);

@fresh()
class Led extends Device {
  @property('str') color = 'red';
}

function withEverything(Parent) {
  class Everything extends Parent {
    log = [];
    @property('uint8') revision = 2;
    @link(Led) peer;
    @child() led = create(Led);
    @alias('led') color;
    @clockIn() pclk = create(Clock);
    @clockOut() out = create(Clock);
    @gpioOut('irq') irq = new Line();
    @serial() port = new SerialPort({ receive() {} });
    @register(0) ctrl = 5;
    @onWrite('ctrl') written() {
      this.log.push('write');
    }
    @onRead('ctrl') read() {
      this.log.push('read');
    }
    @gpioIn('in') input() {
      this.log.push('input');
    }
    @onClock('pclk') retune() {
      this.log.push('clock');
    }
    @resetPhase('enter') clear() {
      this.log.push('clear');
    }
  }
  return Everything;
}

function withExtra(Parent) {
  class Extra extends Parent {
    @property('bool') extra = true;
    @hook({ parent: 'last' }) clear() {
      this.log.push('extra');
    }
  }
  return Extra;
}

describe('a mixin', () => {
  it('gives what each decorator declares to every type that shares it', () => {
    const Shared = withEverything(Device);
    @fresh()
    class Left extends Shared {}
    @fresh()
    class Right extends Shared {}
    for (const type of [Left, Right]) {
      const part = create(type, { peer: create(Led), color: 'green' });
      setClock(part.pclk, { hz: 10 });
      realize(part);
      part.log.length = 0;
      registerSpaceOf(part).write(0, 9);
      expect(registerSpaceOf(part).read(0)).toBe(9);
      setIrq(getProperty(part, 'in[0]'), true);
      setClock(part.pclk, { hz: 20 });
      reset(part);
      expect(part.log).toEqual(['write', 'read', 'input', 'clock', 'clear']);
      expect([part.ctrl, part.led.color, getProperty(part, 'out')]).toEqual([5, 'green', part.out]);
      expect([getProperty(part, 'irq[0]'), getProperty(part, 'chardev')]).toEqual([undefined, '']);
      expect(() => setProperty(create(type), 'revision', 256)).toThrow(/revision/);
    }
  });

  it('stacks, the oldest first, and each class keeps its own way to chain', () => {
    @fresh()
    class Part extends withExtra(withEverything(Device)) {
      @property('uint8') own = 0;
      @hook({ parent: 'first' }) clear() {
        this.log.push('own');
      }
    }
    const part = create(Part);
    part.clear();
    expect(part.log).toEqual(['extra', 'clear', 'own']);
    const names = typeInfo(Part).properties.map(({ name }) => name);
    const wanted = ['revision', 'extra', 'own'];
    expect(names.filter((name) => wanted.includes(name))).toEqual(wanted);
  });

  it.each(['clear', 'written', 'input'])('has its hook %s checked in overrides', (method) => {
    @fresh()
    class Forgetful extends withEverything(Device) {
      [method]() {}
    }
    expectQomError(() => create(Forgetful)[method](), 'missing-super');
  });

  it('is warned about under registerType, which collects no decorators', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    registerType({ name: 'by-hand', class: class extends withEverything(Device) {} });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("do nothing for type 'by-hand'")]]);
    warn.mockRestore();
  });
});

describe('a class decorator that wraps the class', () => {
  const tagged = (Inner) =>
    class extends Inner {
      tag = 'yes';
    };

  it('works inside @qomType', () => {
    @fresh()
    @tagged
    class Probe extends Led {
      @property('uint8') level = 1;
      @hook({ parent: 'first' }) realize() {
        this.level++;
      }
    }
    const probe = create(Probe);
    realize(probe);
    expect([probe.tag, getProperty(probe, 'level')]).toEqual(['yes', 2]);
  });

  it('works outside @qomType, or in the legacy dialect is told to go inside', () => {
    @tagged
    @qomType('probe')
    class Probe extends Device {
      @property('uint8') level = 1;
      @resetPhase('enter') clear() {}
    }
    if (isLegacy)
      return void expectQomError(() => create(Probe), 'unregistered-class', 'outermost');
    @fresh()
    class Sub extends Probe {
      clear() {}
    }
    for (const probe of [create(Probe), create('probe'), create(Sub)]) {
      setProperty(probe, 'level', 4);
      expect([probe.tag, probe.level, isA(probe, Probe)]).toEqual(['yes', 4, true]);
    }
    expectQomError(() => create(Sub).clear(), 'missing-super');
  });
});
