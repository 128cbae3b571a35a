import { child, Clock, clockIn, clockOut, connectClock, create, Device, onClock } from 'typeqom';
import { qomType, realize, ref, registerType, reset, resetPhase, setClock } from 'typeqom';
import { setClockRatio, System, unparent, unrealize, unref } from 'typeqom';
import { checkType, freshSystem } from 'typeqom/testing';
import { listClocks } from '../../../lib/hardware/clocks/declared-clocks';
import { expectQomError } from '../../support/errors';

let log;
beforeEach(() => {
  freshSystem();
  log = [];
});

@qomType('listener')
class Listener extends Device {
  @clockIn() readonly clk = create(Clock);
  tag = '';
  react = () => {};

  @onClock('clk', { before: true }) leave() {
    log.push(`${this.tag} from ${this.clk.hz}`);
  }
  @onClock('clk') arrive() {
    log.push(`${this.tag} to ${this.clk.hz}`);
    this.react();
  }
}

@qomType('doubler')
class Doubler extends Device {
  @clockIn() readonly input = create(Clock);
  @clockOut() readonly output = create(Clock);

  @onClock('input') retune() {
    setClock(this.output, { hz: this.input.hz * 2 });
  }
}

function clockAt(rate) {
  const clock = create(Clock);
  setClock(clock, rate);
  return clock;
}

function listenerOn(source, tag = '') {
  const listener = Object.assign(create(Listener), { tag });
  connectClock(source, listener.clk);
  return listener;
}

describe('a clock', () => {
  it('starts stopped', () => {
    const clock = create(Clock);
    expect([clock.hz, clock.period]).toEqual([0, 0]);
    expect([clock.cyclesIn(1000), clock.durationOf(1)]).toEqual([0n, undefined]);
  });

  it.each([
    [{ hz: 25_000_000 }, 25_000_000, 40],
    [{ period: 2.5 }, 400_000_000, 2.5],
    [{ hz: 0.1 }, 0.1, 1e10],
    [{ hz: 1e-7 }, 1e-7, 1e16],
    [{ hz: 32_768n }, 32_768, 30_517.578125],
    [{ period: 0 }, 0, 0],
  ])('takes %p as a frequency and a period', (rate, hz, period) => {
    expect(clockAt(rate)).toMatchObject({ hz, period });
  });

  it('converts exactly, though its period is no whole number', () => {
    const clock = clockAt({ hz: 3 });
    expect(clock.durationOf(3n * 10n ** 12n)).toBe(10n ** 21n);
    expect(clock.durationOf(1)).toBe(333_333_334n);
    expect([clock.cyclesIn(333_333_333), clock.cyclesIn(333_333_334)]).toEqual([0n, 1n]);
  });

  it.each([
    {},
    { hz: 1, period: 1 },
    { hz: -1 },
    { hz: NaN },
    { period: Infinity },
    { hz: '5' },
    5,
  ])('refuses the rate %p, and keeps its own', (rate) => {
    const clock = clockAt({ hz: 7 });
    expectQomError(() => setClock(clock, rate), 'invalid-argument');
    expect(clock.hz).toBe(7);
  });

  it('scales the frequency of its followers, and not its own', () => {
    const source = clockAt({ hz: 1200 });
    const { clk } = listenerOn(source);
    setClockRatio(source, { multiplyHzBy: 3, divideHzBy: 4 });
    expect([source.hz, clk.hz, log]).toEqual([1200, 900, [' from 1200', ' to 900']]);
    expectQomError(() => setClockRatio(source, { divideHzBy: 0 }), 'out-of-range', 'divideHzBy');
    expectQomError(() => setClockRatio(source, 4, 1), 'invalid-argument');
    setClock(source, { hz: 400 });
    expect(clk.hz).toBe(300);
    setClockRatio(source, { multiplyHzBy: 0 });
    expect(clk.hz).toBe(0);
    setClockRatio(source, {});
    expect(clk.hz).toBe(400);
  });

  it('cannot be driven in the enter phase', () => {
    @qomType('hasty')
    class Hasty extends Device {
      @clockOut() readonly out = create(Clock);
      drive;
      @resetPhase('enter') clear() {
        this.drive();
      }
    }
    const device = create(Hasty);
    const other = create(Clock);
    realize(device);
    for (device.drive of [
      () => setClock(device.out, { hz: 1 }),
      () => setClockRatio(device.out, { divideHzBy: 2 }),
      () => connectClock(device.out, other),
    ]) {
      expectQomError(() => reset(device), 'reset-in-progress', 'change the clock');
    }
  });
});

describe('propagation', () => {
  it('is depth first, newest follower first', () => {
    const source = clockAt({ hz: 1 });
    listenerOn(source, 'old');
    listenerOn(listenerOn(source, 'new').clk, 'below');
    setClock(source, { hz: 2 });
    expect(log.join()).toBe('new from 1,new to 2,below from 1,below to 2,old from 1,old to 2');
  });

  it('runs no hook for a connection, or for the same rate', () => {
    const source = clockAt({ hz: 1000 });
    const { clk } = listenerOn(source);
    setClock(source, { period: 1_000_000 });
    expect([clk.hz, log]).toEqual([1000, []]);
  });

  it('runs the hooks of an input that is set directly', () => {
    setClock(create(Listener).clk, { hz: 5 });
    expect(log).toEqual([' from 0', ' to 5']);
  });

  it('reaches every follower although a hook throws', () => {
    const source = create(Clock);
    const { clk } = listenerOn(source);
    listenerOn(source).react = () => {
      throw new Error('faulty');
    };
    expect(() => setClock(source, { hz: 3 })).toThrow('faulty');
    expect(clk.hz).toBe(3);
  });

  it('goes down a chain of any length', () => {
    const chain = Array.from({ length: 20_000 }, () => create(Clock));
    chain.reduce((source, sink) => (connectClock(source, sink), sink));
    setClock(chain[0], { hz: 9 });
    expect(chain.at(-1).hz).toBe(9);
  });

  it('goes through a device that sets its output, and reports one that feeds itself', () => {
    const doubler = create(Doubler);
    const { clk } = listenerOn(doubler.output);
    setClock(doubler.input, { hz: 4 });
    expect(clk.hz).toBe(8);
    connectClock(doubler.output, doubler.input);
    expectQomError(() => setClock(doubler.output, { hz: 1 }), 'cycle', 'never settles');
  });

  it('stops calling a device that has lost the clock', () => {
    const clk = ref(create(Listener).clk);
    unparent(clk);
    setClock(clk, { hz: 1 });
    expect(log).toEqual([]);
  });
});

describe('a connection', () => {
  it('leaves the sink with one source, which alone sets it', () => {
    const { clk } = listenerOn(create(Clock));
    expectQomError(() => connectClock(create(Clock), clk), 'clock-has-source');
    expectQomError(() => setClock(clk, { hz: 1 }), 'clock-has-source', 'Set that instead');
  });

  it('cannot close a ring', () => {
    const source = create(Clock);
    expectQomError(() => connectClock(source, source), 'cycle');
    expectQomError(() => connectClock(listenerOn(source).clk, source), 'cycle');
  });

  it('must reach an input before realize', () => {
    const device = create(Listener);
    realize(device);
    expectQomError(() => connectClock(create(Clock), device.clk), 'already-realized');
  });

  it('stays within one system', () => {
    const [one, other] = [new System(), new System()].map(({ root }) =>
      create(Clock, {}, { parent: root }),
    );
    expectQomError(() => connectClock(one, other), 'wrong-system');
  });

  it('ends with either clock, and leaves the rate as it is', () => {
    const source = clockAt({ hz: 6 });
    const { clk } = listenerOn(source);
    unref(listenerOn(source, 'gone'));
    setClock(source, { hz: 7 });
    unref(source);
    expect([clk.hz, log]).toEqual([7, [' from 6', ' to 7']]);
    setClock(clk, { hz: 8 });
    expect(clk.hz).toBe(8);
  });

  it('ends at unrealize if the realize hook made it', () => {
    @qomType('soc')
    class Soc extends Device {
      @clockIn() readonly clk = create(Clock);
      @child() readonly part = create(Listener);
      realize() {
        connectClock(this.clk, this.part.clk);
      }
    }
    checkType(Soc);
    const soc = create(Soc);
    realize(soc);
    expect(listClocks(soc.part)[0].source).toBe(soc.clk);
    unrealize(soc);
    expect(listClocks(soc.part)[0].source).toBeUndefined();
  });
});

it('lets registerType declare clocks and their hooks', () => {
  class Plain extends Device {
    retune(clock) {
      log.push(clock.hz);
    }
  }
  registerType({
    name: 'plain',
    class: Plain,
    clocks: [
      { member: 'pclk', direction: 'in', name: 'PCLK' },
      { method: 'retune', clocks: ['pclk'] },
    ],
  });
  const device = create(Plain);
  setClock(device.pclk, { hz: 2 });
  expect(log).toEqual([2]);
  expect(listClocks(device)).toMatchObject([{ name: 'PCLK', direction: 'in' }]);
});
