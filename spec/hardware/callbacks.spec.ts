import { Clock, Device, DownCounter, Line, Machine, MemoryChardev, SerialPort } from 'typeqom';
import { SysBusDevice, System, Timer, addChardev, addIo, addProperty, addRam } from 'typeqom';
import { addResetHandler, addressSpaceOf, advanceTime, child, clockIn, connect } from 'typeqom';
import { create, getProperty, gpioIn, gpioInOf, gpioOut, hook, isRealized } from 'typeqom';
import { listProperties, mapDevice, mapRegion, onClock, onRead, onTrace, onWrite } from 'typeqom';
import { parentOf, qomType, realize, register, registerSpaceOf, reset } from 'typeqom';
import { resetMachine, resetPhase, serial, setClock, setIrq, setProperty } from 'typeqom';
import { startMachine, systemOf, unrealize } from 'typeqom';

let pending;

/** Runs what `pending` holds, once. */
function act() {
  const action = pending;
  pending = undefined;
  action?.();
  return 0;
}

@qomType('job')
class Job extends Device {}

@qomType('bystander')
class Bystander extends SysBusDevice {
  @register(0) plain = 0;
  @register(4) get computed() {
    return act();
  }
  @clockIn() clock = create(Clock);
  @gpioOut() out = new Line();
  @serial() port = new SerialPort({ receive: act });
  window = addRam(this, 'window', 16);
  io = addIo(this, 'io', 4, { read: act, write: act, peek: act });
  timer = new Timer(this, act);
  counter = new DownCounter(this, { hz: 1e9, onZero: act });

  realize() {
    addProperty(this, 'knob', { get: act, set: act });
    connect(this.out, act);
  }
  @onRead('plain') read() {
    act();
  }
  @onWrite('plain') written() {
    act();
  }
  @gpioIn() input() {
    act();
  }
  @onClock('clock') clocked() {
    act();
  }
  @resetPhase('hold') hold() {
    act();
  }
  @hook() serve() {
    act();
  }
}

@qomType('visitor')
class Visitor extends Device {
  visit;
  realize() {
    this.visit();
  }
}

@qomType('street-machine')
class Street extends Machine {
  @child() other = create(Bystander, { port: 'wire' });
  realize() {
    mapDevice(this.other, 0);
    mapRegion(this.other.io, 0x100);
  }
}

function start() {
  const system = new System();
  const wire = addChardev(system, 'wire', create(MemoryChardev));
  const machine = startMachine(Street, {}, { system });
  addResetHandler(system, act);
  const visitor = create(Visitor, {}, { parent: machine });
  return { system, wire, machine, visitor, other: machine.other, memory: addressSpaceOf(system) };
}

const TRIGGERS = Object.entries({
  'an I/O read': ({ memory }) => memory.read32(0x100),
  'an I/O write': ({ memory }) => memory.write32(0x100, 1),
  'an I/O peek': ({ memory }) => memory.peek(0x100, 4),
  'a read hook': ({ memory }) => memory.read32(0),
  'a write hook': ({ memory }) => memory.write32(0, 1),
  "a register's getter": ({ memory }) => memory.read32(4),
  'a hook behind a register space': ({ other }) => registerSpaceOf(other).write(0, 1),
  'an input handler': ({ other }) => setIrq(gpioInOf(other), true),
  'a connected function': ({ other }) => other.out.pulse(),
  'a clock method': ({ other }) => setClock(other.clock, { hz: other.clock.hz + 1 }),
  'a timer': ({ other }) => (other.timer.after(1), advanceTime(other, 1)),
  'a counter': ({ other }) => {
    other.counter.count = 1;
    other.counter.start('one-shot');
    advanceTime(other, 1);
  },
  'a serial handler': ({ wire }) => wire.send('a'),
  'a reset method': ({ other }) => reset(other),
  "a property's getter": ({ other }) => getProperty(other, 'knob' as string),
  "a property's setter": ({ other }) => setProperty(other, 'knob' as string, 1),
}) as [string, (rig) => void][];

describe.each(TRIGGERS)('%s', (_, trigger) => {
  it("creates objects in its owner's system, the first time and later", () => {
    const rig = start();
    const made = [];
    for (let time = 0; time < 2; time++) {
      pending = () => made.push(create(Job));
      trigger(rig);
    }
    expect(made.map((job) => systemOf(job) === rig.system)).toEqual([true, true]);
    expect(systemOf(create(Job))).not.toBe(rig.system);
  });

  it('keeps its changes when the device that set it off is unrealized', () => {
    const rig = start();
    const { other, visitor } = rig;
    const [own, line] = [addRam(other, 'lent', 16), new Line()];
    let job;
    pending = () => {
      mapRegion(other.window, 0x1000);
      realize((job = create(Job, {}, { parent: other })));
      addProperty(other, 'extra', { get: () => 1 });
      connect(line, gpioInOf(other));
    };
    visitor.visit = () => (trigger(rig), mapRegion(own, 0x2000));
    realize(visitor);
    unrealize(visitor);
    line.raise();
    expect([other.window.address, own.address]).toEqual([0x1000n, undefined]);
    expect([parentOf(job) === other, isRealized(job), gpioInOf(other).level]).toEqual([
      true,
      true,
      true,
    ]);
    expect(listProperties(other).map(({ name }) => name)).toContain('extra');
  });
});

it("keeps a bystander's changes and objects when a constructor fails", () => {
  const { other, memory } = start();
  @qomType('doomed')
  class Doomed extends Device {
    postInit() {
      memory.write32(0, 1);
      throw new Error('doomed');
    }
  }
  let job;
  pending = () => (mapRegion(other.window, 0x1000), (job = create(Job)));
  expect(() => create(Doomed)).toThrow('doomed');
  expect([other.window.address, isRealized(job)]).toEqual([0x1000n, false]);
});

it("undoes what a realize asks of another object's method, or of its property realized", () => {
  const { other, visitor, machine } = start();
  const job = create(Job, {}, { parent: machine });
  pending = () => mapRegion(other.window, 0x1000);
  visitor.visit = () => (other.serve(), setProperty(job, 'realized' as string, true));
  realize(visitor);
  unrealize(visitor);
  expect([other.window.address, isRealized(job)]).toEqual([undefined, false]);
});

it("creates a trace listener's objects in the system that it listens to", () => {
  const { system, machine } = start();
  let job;
  onTrace(system, 'machine-reset', () => (job = create(Job)));
  resetMachine(machine);
  expect(systemOf(job)).toBe(system);
});
