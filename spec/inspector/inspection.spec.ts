import { AddressSpace, Bus, Clock, Device, Line, Machine, SysBusDevice, System } from 'typeqom';
import { addAliasRegion, addContainerRegion, addRam, addResetHandler } from 'typeqom';
import { bitFields, child, clockIn, connect, connectClock, create } from 'typeqom';
import { gpioIn, gpioInOf, gpioOut, invert, link, mapDevice, mapRegion, onRead } from 'typeqom';
import { property, qomType, realize, register, reset, resetPhase, setClock } from 'typeqom';
import { setRegionEnabled, startMachine, systemOf } from 'typeqom';
import { inspectMachine } from '../../lib/inspector/describe/inspect-machine';

const Ctrl = bitFields({
  enable: 0,
  mode: { bits: [2, 1], access: 'read-only', values: { slow: 0, fast: 2 } },
});

@qomType('probe-sensor', { description: 'Senses' })
class Sensor extends SysBusDevice {
  @property('uint64') serial = 2n ** 64n - 1n;
  @property('str') get broken(): string {
    throw new Error('no reading');
  }
  @property('bool') after = true;
  @link(() => Device) peer?: Device;
  @clockIn() readonly pclk = create(Clock);
  @gpioOut('irq') readonly irq = new Line();
  reads = 0;

  @register(0) readonly ctrl = new Ctrl(5);
  @register(4) get faulty(): number {
    throw new Error('no value');
  }
  @register(8, { access: ['read-only', 'clear-on-read'] }) status = 7;
  @register(16) wide = 2n ** 63n + 1n;

  @onRead('status')
  protected countRead(): void {
    this.reads++;
  }

  @resetPhase('enter')
  protected clear(): void {}
}

@qomType('probe-latching-sensor')
class LatchingSensor extends Sensor {
  protected override clear(): void {
    super.clear();
  }

  @resetPhase('exit')
  protected wake(): void {
    this.irq.raise();
  }
}

@qomType('probe-bus')
class ProbeBus extends Bus {}

@qomType('probe-card')
class Card extends Device {
  static override busType = ProbeBus;
}

@qomType('probe-hub')
class Hub extends Device {
  @child() readonly bus = create(ProbeBus);

  @gpioIn('in', { count: 2 })
  protected input(): void {}
}

@qomType('probe-machine')
class Board extends Machine {
  @child() readonly sensor = create(LatchingSensor);
  @child() readonly hub = create(Hub);
  @child() readonly card = create(Card);
  @child() readonly osc = create(Clock);

  protected override realize(): void {
    const { sensor, hub } = this;
    setClock(this.osc, { hz: 8e6 });
    connectClock(this.osc, sensor.pclk);
    connect(sensor.irq, gpioInOf(hub, 'in', 0));
    connect(invert(sensor.irq), gpioInOf(hub, 'in', 1));
    connect(sensor.irq, () => undefined);
    sensor.peer = hub;
    realize(sensor);
    realize(hub);
    realize(this.card, hub.bus);
    reset(sensor);
    addResetHandler(systemOf(this), () => undefined);

    mapDevice(sensor, 2n ** 63n);
    const ram = addRam(this, 'ram', 0x1000);
    const off = addRam(this, 'off', 0x10);
    mapRegion(ram, 0);
    mapRegion(addAliasRegion(this, 'mirror', ram, 0x800), 0x2000);
    mapRegion(off, 0x3000);
    setRegionEnabled(off, false);
    new AddressSpace(addContainerRegion(this, 'ports', 0x100), { name: 'io' });
  }
}

const system = new System();
let board: Board;
const data = inspectMachine(system, () => (board = startMachine(Board, {}, { system })));
const nameOf = (id) => data.objects[id]?.name ?? id;
const sensor = data.objects.find(({ name }) => name === 'sensor');
const properties = Object.fromEntries(
  sensor.properties.map((it) => [data.declarations[it.declaration].name, it]),
);

it('lists parents before their children, each with its chain of types', () => {
  expect(data.objects.filter(({ parent }, id) => parent >= id)).toEqual([]);
  expect(nameOf(data.machine)).toBe('machine');
  const chain = [data.types[sensor.type]];
  for (const { parent } of chain) if (parent !== undefined) chain.push(data.types[parent]);
  expect(chain.map(({ className }) => className)).toEqual([
    'LatchingSensor',
    'Sensor',
    'SysBusDevice',
    'Device',
    'QomObject',
  ]);
});

it('keeps 64-bit values exact, and leads links to their targets', () => {
  expect(properties.serial.value).toBe('18446744073709551615');
  expect(sensor.registers.values[3]).toBe('8000000000000001');
  expect(nameOf(properties.peer.target)).toBe('hub');
  expect(data.declarations[properties.serial.declaration].owner).toBe('probe-sensor');
});

it('lets a getter that throws spoil only its own value', () => {
  expect(properties.broken.value).toEqual({ error: expect.stringContaining('no reading') });
  expect(properties.after.value).toBe('true');
  expect(sensor.registers.values.slice(0, 3)).toEqual(['5', { error: 'no value' }, '7']);
});

it('runs no read hook, and clears no register', () => {
  expect(board.sensor).toMatchObject({ reads: 0, status: 7 });
});

it("gives a register with bit fields its fields' access", () => {
  expect(data.layouts[sensor.registers.layout][0]).toMatchObject({
    name: 'ctrl',
    reset: '5',
    access: ['read-write', 'read-only'],
    fields: [{ name: 'enable' }, { name: 'mode', highest: 2, lowest: 1, valueName: 'fast' }],
  });
});

it('lists each connection once, through fan-out and inversion', () => {
  const end = ({ object, port }) => [nameOf(object), port].filter(Boolean).join('.');
  const lines = data.connections.map(({ kind, from, to, hz, level, inverted }) =>
    [kind, end(from), end(to), hz ?? level, inverted && 'inverted'].filter(Boolean).join(' '),
  );
  expect(lines.sort()).toEqual([
    'bus bus card',
    'bus hub bus',
    'clock osc sensor.pclk 8000000',
    'irq sensor.irq[0] a function true',
    'irq sensor.irq[0] hub.in[0] true',
    'irq sensor.irq[0] hub.in[1] inverted',
    'link sensor.peer hub',
    'sysbus sysbus sensor',
  ]);
});

it('maps each named address space, both flat and nested', () => {
  const row = ({ start, name, notes }) => [start, name, ...notes].join(' ');
  const [memory] = data.spaces;
  expect(data.spaces.map(({ name }) => name)).toEqual(['memory', 'io']);
  expect(memory.flat.map(row)).toEqual([
    '0 ram',
    '2000 ram +0x800',
    '8000000000000000 probe-latching-sensor',
  ]);
  expect(memory.nested.slice(0, 4).map(row)).toEqual([
    '0 system',
    '0 ram',
    '2000 mirror → ram +0x800',
    '3000 off disabled',
  ]);
  expect(nameOf(memory.flat[2].owner)).toBe('sensor');
});

it("records the machine's first reset class by class, and none that realize made", () => {
  expect(
    data.reset.map((it) => `${it.phase} ${nameOf(it.object)} ${it.className}.${it.method}`),
  ).toEqual([
    'enter sensor LatchingSensor.clear',
    'enter sensor Sensor.clear',
    'hold reset-handler ResetHandler.hold',
    'exit sensor LatchingSensor.wake',
  ]);
});
