import { Chardev, Clock, DownCounter, Line, Machine, MemoryChardev, SerialPort } from 'typeqom';
import { SysBusDevice, System, Timer, addChardev, advanceTime, assertReset, child } from 'typeqom';
import { clockIn, connect, create, gpioIn, gpioInOf, gpioOut, invert, isInReset } from 'typeqom';
import { loadSnapshot, nextDeadline, onClock, releaseReset, resetPhase } from 'typeqom';
import { saveSnapshot, serial, setClock, setProperty, startMachine } from 'typeqom';
import { qomType, timeOf, whenDone } from 'typeqom';
import { watchLine } from 'typeqom/testing';

let log = [];
const note = (what) => void log.push(what);
const hidden = new WeakMap();

@qomType('timing-part')
class Part extends SysBusDevice {
  @clockIn() pclk = create(Clock);
  @gpioOut() irq = new Line();
  @serial() port = new SerialPort({
    canReceive: () => this.isOpen,
    receive: (byte) => note(byte),
    onWritable: () => note('writable'),
  });
  isOpen = false;
  first = new Timer(this, () => note('first'));
  second = new Timer(this, () => note('second'));
  late = undefined;
  counters = ['a', 'b'].map(
    (name) => new DownCounter(this, { clock: this.pclk, onZero: () => note(name + timeOf(this)) }),
  );

  realize() {
    setClock(this.pclk, { period: 10 });
    hidden.set(this, {
      timer: new Timer(this, () => note('hidden')),
      counter: new DownCounter(this, { hz: 1e9, onZero: () => note('zero') }),
      inverse: invert(this.irq),
    });
  }

  @gpioIn() input(level) {
    note(`in ${level}`);
  }

  @onClock('pclk') retime() {
    note('clock');
  }

  @resetPhase('hold') hold() {
    this.irq.lower();
    this.port.write(0x21);
    this.isOpen = true;
    this.port.acceptInput();
  }

  @resetPhase('exit') exit(type) {
    if (type === 'cold') note('exit');
  }
}

@qomType('timing-machine')
class Board extends Machine {
  @child() part = create(Part);

  realize() {
    setProperty(this.part, 'chardev', 'serial0');
    connect(this.part.irq, gpioInOf(this.part));
  }
}

@qomType('timing-terminal')
class Terminal extends Chardev {
  shown = [];
  write(byte) {
    return this.shown.push(byte) > 0;
  }
}

function boot(backEnd = MemoryChardev) {
  const system = new System();
  const host = addChardev(system, 'serial0', create(backEnd));
  const machine = startMachine(Board, {}, { system });
  log = [];
  return { machine, host, part: machine.part, ...hidden.get(machine.part) };
}

function moved({ machine }) {
  const fresh = boot();
  loadSnapshot(fresh.machine, saveSnapshot(machine));
  return fresh;
}

function run({ machine }, nanoseconds) {
  log = [];
  advanceTime(machine, nanoseconds);
  return log;
}

describe('time in a snapshot', () => {
  it('goes back, and drops the timers and counters that were started since', () => {
    const { machine, part, counter } = boot();
    advanceTime(machine, 5);
    const bytes = saveSnapshot(machine);
    advanceTime(machine, 100);
    part.first.after(1);
    new Timer(part, () => {}).after(2);
    counter.count = 9;
    counter.start('periodic');
    loadSnapshot(machine, bytes);
    expect([timeOf(machine), nextDeadline(machine)]).toEqual([5n, undefined]);
    expect([counter.running, counter.count]).toEqual([false, 0]);
  });

  it('keeps the order of timers with one deadline, even of one that no field holds', () => {
    const old = boot();
    for (const timer of [old.part.second, old.timer, old.part.first]) timer.at(7);
    expect(run(moved(old), 7)).toEqual(['second', 'hidden', 'first']);
  });

  it('sets a timer that was made late, or names the field where a machine lacks it', () => {
    const old = boot();
    old.part.late = new Timer(old.part, () => note('late'));
    old.part.late.at(3);
    const bytes = saveSnapshot(old.machine);
    run(old, 3);
    loadSnapshot(old.machine, bytes);
    expect(run(old, 3)).toEqual(['late']);
    expect(() => moved(old)).toThrow(/late/);
  });

  it('refuses a field that holds another timer than it did', () => {
    const old = boot();
    [old.part.first, old.part.second] = [old.part.second, old.part.first];
    expect(() => moved(old)).toThrow('holds another Timer');
  });

  it('refuses to save a timer or counter that another machine could not find', () => {
    const [one, other] = [boot(), boot()];
    new Timer(one.part, () => {}).after(1);
    expect(() => saveSnapshot(one.machine)).toThrow('a set Timer of /machine/part');
    new DownCounter(other.part, { hz: 1 }).start('periodic');
    expect(() => saveSnapshot(other.machine)).toThrow('a running DownCounter of /machine/part');
  });

  it("keeps counters' part ticks, and their order when the clock then changes", () => {
    const old = boot();
    setClock(old.part.pclk, { hz: 3e7 });
    for (const counter of [...old.part.counters.toReversed(), old.counter]) {
      counter.count = counter.reload = 60;
      counter.start('periodic');
    }
    run(old, 47);
    const fresh = moved(old);
    expect([log, fresh.part.pclk.hz]).toEqual([[], 3e7]);
    for (const { part } of [old, fresh]) setClock(part.pclk, { period: 7 });
    const expected = run(old, 1000);
    expect(expected).toContain('b458');
    expect(run(fresh, 1000)).toEqual(expected);
  });

  it('refuses to save while work is pending, and cancels such work at a load', async () => {
    const { machine, part } = boot();
    const bytes = saveSnapshot(machine);
    whenDone(part, Promise.resolve('done'), note);
    expect(() => saveSnapshot(machine)).toThrow('/machine/part pending in whenDone');
    loadSnapshot(machine, bytes);
    await new Promise(setImmediate);
    expect(log).toEqual([]);
    expect(saveSnapshot(machine)).toEqual(bytes);
  });
});

describe('levels in a snapshot', () => {
  it('come back with no edge, not even from the reset', () => {
    const old = boot();
    old.part.irq.raise();
    const fresh = boot();
    const levels = watchLine(fresh.part.irq);
    loadSnapshot(fresh.machine, saveSnapshot(old.machine));
    loadSnapshot(fresh.machine, saveSnapshot(old.machine));
    expect([log, levels]).toEqual([[], []]);
    const lines = [fresh.part.irq, gpioInOf(fresh.part), fresh.inverse];
    expect(lines.map(({ level }) => level)).toEqual([true, true, false]);
    fresh.part.irq.lower();
    expect([log, levels]).toEqual([['in false'], [false]]);
  });
});

describe('serial ports in a snapshot', () => {
  it('keep waiting input, unread output and a wait for room', () => {
    const old = boot();
    old.part.isOpen = false;
    old.host.send('A');
    old.host.capacity = 1;
    expect(old.part.port.write(0x42)).toBe(false);
    const { machine, host, part } = boot();
    host.capacity = 1;
    loadSnapshot(machine, saveSnapshot(old.machine));
    expect(log).toEqual([]);
    expect([log, host.readText()]).toEqual([['writable'], '!']);
    part.isOpen = true;
    part.port.acceptInput();
    expect(log).toEqual(['writable', 0x41]);
  });

  it("leave the host's back end alone, and send it nothing from the reset", () => {
    const { machine, host, part } = boot(Terminal);
    const bytes = saveSnapshot(machine);
    part.port.write(1);
    loadSnapshot(machine, bytes);
    expect(host.shown).toEqual([0x21, 1]);
  });
});

describe('resets in a snapshot', () => {
  it('need as many releases as before', () => {
    const old = boot();
    assertReset(old.machine);
    assertReset(old.part);
    const { machine, part } = moved(old);
    releaseReset(part);
    expect(isInReset(part)).toBe(true);
    releaseReset(machine);
    expect([isInReset(part), log]).toEqual([false, ['exit']]);
  });

  it('end, without an exit phase, if they began after the save', () => {
    const { machine, part } = boot();
    const bytes = saveSnapshot(machine);
    assertReset(part);
    log = [];
    loadSnapshot(machine, bytes);
    expect([isInReset(part), log]).toEqual([false, []]);
  });
});
