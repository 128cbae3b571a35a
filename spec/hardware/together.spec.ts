import { Chardev, Clock, Device, DownCounter, Line, QomObject, SerialPort, System } from 'typeqom';
import { SysBusDevice, Timer, addChardev, addressSpaceOf, advanceTime, bitFields } from 'typeqom';
import { child, clockIn, connect, connectClock, create, gpioIn, gpioInOf, gpioOut } from 'typeqom';
import { invert, nextDeadline, onClock, onRead, onWrite, realize, register } from 'typeqom';
import { registerSpaceOf, requestReset, resetPhase, serial, setClock } from 'typeqom';
import { mapDevice, mmioOf, unparent, unrealize } from 'typeqom';
import { freshSystem, isFinalized, testBus } from 'typeqom/testing';
import { expectQomError, thrownBy } from '../support/errors';
import { anyType } from '../support/registers';

@anyType()
class Part extends SysBusDevice {
  @clockIn() pclk = create(Clock);
  @gpioOut() irq = new Line();
  @register(0) data = 0;
  timer = new Timer(this, () => this.work());
  counter = new DownCounter(this, { hz: 1000, onZero: () => this.work() });
  work = () => {};
  onHold = () => {};

  @gpioIn()
  @onClock('pclk')
  @onWrite('data')
  poke() {
    this.work();
  }

  @resetPhase('hold')
  hold() {
    this.onHold();
  }
}

beforeEach(() => void freshSystem());

describe.each([
  ['an access', (_, bus) => bus.write32(0, 1)],
  ['a block transfer', (_, bus) => bus.write(0, new Uint8Array(4))],
  ['an access by offset', (part) => registerSpaceOf(part).write(0, 1)],
  ['a drive', (part) => part.irq.raise()],
  ['a pulse', (part) => part.irq.pulse()],
  ['a change of clock', (part) => setClock(part.pclk, { hz: 1 })],
  ['a timer', (part) => (part.timer.after(1), advanceTime(part, 1))],
])('a reset requested in %s', (_, trigger) => {
  function rig(work, onHold) {
    const part = create(Part);
    const bus = testBus(part);
    connect(part.irq, (level) => level && part.work());
    part.work = () => (requestReset(part), work());
    part.onHold = onHold;
    return () => trigger(part, bus);
  }

  it('waits until that is over', () => {
    const order = [];
    rig(
      () => order.push('work'),
      () => order.push('reset'),
    )();
    expect(order).toEqual(['work', 'reset']);
  });

  it("does not hide the device's error behind its own", () => {
    const [first, second] = [new Error('work'), new Error('reset')];
    const thrower = (error) => () => {
      throw error;
    };
    const error = thrownBy(rig(thrower(first), thrower(second)));
    expect(error).toBe(first);
    expect(error.suppressed).toEqual([second]);
  });
});

describe('a container', () => {
  it('stops the timers and counters of parts that a failed realize never reached', () => {
    @anyType()
    class Soc extends Device {
      @child() part = create(Part);
      realize() {
        this.part.timer.after(5);
        this.part.counter.count = 3;
        this.part.counter.start('periodic');
        throw new Error('no');
      }
    }
    const soc = create(Soc);
    expect(() => realize(soc)).toThrow('no');
    expect([nextDeadline(soc), soc.part.counter.running]).toEqual([undefined, false]);
  });

  it('is unmapped by a failed realize, as by unrealize', () => {
    @anyType()
    class Soc extends Part {
      realize() {
        throw new Error('no');
      }
    }
    const soc = create(Soc);
    mapDevice(soc, 0x1000);
    expect(() => realize(soc)).toThrow('no');
    expect(mmioOf(soc).address).toBeUndefined();
  });

  it('cancels the timers of a plain child at each unrealize', () => {
    @anyType()
    class Helper extends QomObject {
      timer = new Timer(this, () => {});
    }
    @anyType()
    class Soc extends Device {
      @child() helper = create(Helper);
    }
    const soc = create(Soc);
    for (let round = 0; round < 2; round++) {
      realize(soc);
      soc.helper.timer.after(5);
      unrealize(soc);
      expect(soc.helper.timer.deadline).toBeUndefined();
    }
  });

  it("keeps its constructor's wiring when the hook that created it is undone", () => {
    @anyType()
    class Soc extends Device {
      @clockIn() clock = create(Clock);
      @gpioOut() line = new Line();
      @child() part = create(Part);
      constructor() {
        super();
        connectClock(this.clock, this.part.pclk);
        connect(this.line, gpioInOf(this.part));
      }
    }
    @anyType()
    class Maker extends Device {
      realize() {
        this.soc = create(Soc);
      }
    }
    const maker = create(Maker);
    realize(maker);
    unrealize(maker);
    const { clock, line, part } = maker.soc;
    setClock(clock, { hz: 7 });
    line.raise();
    expect([part.pclk.hz, gpioInOf(part).level]).toEqual([7, true]);
  });

  it('leaves nothing wired if its constructor throws', () => {
    const [clock, part, line] = [create(Clock), create(Part), new Line()];
    @anyType()
    class Soc extends Device {
      constructor() {
        super();
        connectClock(clock, part.pclk);
        connect(line, gpioInOf(part));
        throw new Error('no');
      }
    }
    expect(() => create(Soc)).toThrow('no');
    setClock(clock, { hz: 7 });
    line.raise();
    expect([part.pclk.hz, gpioInOf(part).level]).toEqual([0, false]);
  });
});

it('refuses to connect an inverted line to another system', () => {
  const [near, far] = [create(Part), create(Part, {}, { system: new System() })];
  realize(near);
  realize(far);
  expectQomError(() => connect(invert(near.irq), gpioInOf(far)), 'wrong-system', 'the inverse of');
});

it('tells a paused back end to go on, even if the last byte threw', () => {
  @anyType()
  class Source extends Chardev {
    drains = 0;
    write() {
      return true;
    }
    onDrained() {
      this.drains++;
    }
  }
  @anyType()
  class Uart extends Device {
    ready = false;
    @serial() port = new SerialPort({
      canReceive: () => this.ready,
      receive() {
        throw new Error('no');
      },
    });
  }
  const source = addChardev(freshSystem(), 'in', create(Source));
  const uart = create(Uart, { port: 'in' });
  realize(uart);
  expect(source.send('a')).toBe(false);
  uart.ready = true;
  expect(() => uart.port.acceptInput()).toThrow('no');
  expect(source.drains).toBe(1);
});

describe('registers', () => {
  const LARGE = 2n ** 60n + 5n;

  it('give the low bits of a large bigint at every access', () => {
    @anyType()
    class Uptime extends SysBusDevice {
      @register(0) hooked = 0;
      @register(4) get computed() {
        return LARGE;
      }
      @onRead('hooked')
      now() {
        return LARGE;
      }
    }
    const bus = testBus(create(Uptime));
    expect([0, 0, 4, 4].map((offset) => bus.read32(offset))).toEqual([5, 5, 5, 5]);
  });

  it.each([32, 64])('of %i bits cut any number or bigint to a field', (bits) => {
    const fields = new (bitFields({ high: [7, 4] }, { bits }))();
    const stored = (key) => (value) => ((fields[key] = value), Number(fields.high));
    expect([2.5, -1, NaN, LARGE].map(stored('high'))).toEqual([2, 15, 0, 5]);
    expect([32.5, -1, NaN, LARGE << 4n].map(stored('value'))).toEqual([2, 15, 0, 5]);
  });

  it('refuse an array that is filled with one object of bit fields', () => {
    const Ctrl = bitFields({ enable: 0 });
    @anyType()
    class Filled extends SysBusDevice {
      @register(0) ctrl = new Array(2).fill(new Ctrl());
    }
    expectQomError(() => create(Filled), 'invalid-register', 'Filled.ctrl', 'Array.from');
  });

  it.each(['read16', 'write16'])('end a %s once a hook has finalized the device', (access) => {
    const late = jest.fn();
    @anyType()
    class Card extends SysBusDevice {
      @register(0, { bits: 8 }) eject = 0;
      @register(1, { bits: 8, unimplemented: true }) spare = 0;
      @onRead('eject')
      @onWrite('eject')
      leave() {
        unparent(this);
      }
      @onRead('eject')
      @onWrite('eject')
      follow() {
        late();
      }
    }
    const card = create(Card);
    testBus(card, { at: 0 })[access](0, 0x101);
    expect(isFinalized(card)).toBe(true);
    expect(late).not.toHaveBeenCalled();
  });

  it.each([
    [false, 0],
    [true, 9],
  ])("with reentrant %s, hold %i after the device's own DMA", (reentrant, expected) => {
    @anyType()
    class Dma extends SysBusDevice {
      static reentrant = reentrant;
      @register(0) start = 0;
      @register(4) next = 0;
      @onWrite('start')
      copy() {
        addressSpaceOf(this).write32(4, 9);
      }
    }
    const bus = testBus(create(Dma), { at: 0 });
    bus.write32(0, 1);
    expect(bus.read32(4)).toBe(expected);
  });
});
