// The board whose snapshot is board.snapshot. It has state of every kind. Never edit either file: if
// the snapshot no longer loads, the library has broken stored data.
import { Bus, Clock, Device, DownCounter, HotplugHandler, Line, Machine } from 'typeqom';
import { MemoryChardev, RegisterGroup, SerialPort, SysBusDevice, System, Timer } from 'typeqom';
import { addChardev, addDevice, addRam, addressSpaceOf, advanceTime, assertReset } from 'typeqom';
import {
  bitFields,
  child,
  clockIn,
  connect,
  connectClock,
  create,
  gpioIn,
  gpioInOf,
} from 'typeqom';
import {
  gpioOut,
  isInReset,
  link,
  mapDevice,
  mapRegion,
  onWrite,
  property,
  qomType,
} from 'typeqom';
import {
  register,
  registerGroup,
  releaseReset,
  serial,
  setClock,
  setHotplugHandler,
} from 'typeqom';
import { setRegionEnabled, startMachine, timeOf, unmapRegion, type MemoryRegion } from 'typeqom';
import { snapshotClass } from 'typeqom';
import { Fifo } from 'typeqom/devices';

const CHIP = 0x4000_0000;
const Control = bitFields({ enable: 0, mode: [5, 4] });

@snapshotClass({ name: 'Channel' })
class Channel extends RegisterGroup<Chip> {
  @register(0x0) length = 0;
  writes = 0;

  @onWrite('length')
  protected count() {
    this.writes++;
  }
}

@snapshotClass({ name: 'Average' })
class Average {
  total = 0;
  count = 0;
  get value() {
    return this.total / this.count;
  }
}

@qomType('stored-chip')
class Chip extends SysBusDevice {
  @link('stored-chip', { strong: false }) peer?: Chip;
  @clockIn() readonly clock = create(Clock);
  @gpioOut() readonly irq = new Line();
  @register(0x0) readonly control = new Control();
  @register(0x4, { access: 'write-once' }) key = 0;
  @register(0x8, { access: 'write-only' }) command = 0;
  @register(0x10, { bits: 64 }) wide = 0n;
  @registerGroup(0x100, Channel, { count: 2, stride: 0x10 }) readonly channels!: Channel[];
  @serial() readonly port: SerialPort = new SerialPort({
    canReceive: () => !this.received.isFull,
    receive: (byte) => void this.received.push(byte),
  });

  readonly received = new Fifo<number>(2);
  readonly average = new Average();
  readonly fired: string[] = [];
  readonly first = new Timer(this, () => this.fired.push(`first at ${timeOf(this)}`));
  readonly second = new Timer(this, () => this.fired.push(`second at ${timeOf(this)}`));
  readonly counter = new DownCounter(this, {
    clock: this.clock,
    onZero: () => this.fired.push(`zero at ${timeOf(this)}`),
  });
  edges = 0;
  primitives: unknown[] = [];
  samples = new Int16Array(3);
  names = new Map<number, string>();
  seen = new Set<bigint>();
  ring: { name: string; next?: object } = { name: '' };
  sameRing?: object;
  favourite?: Device;

  @gpioIn()
  protected sense() {
    this.edges++;
  }
}

@qomType('stored-bus')
class Slots extends Bus {}

@qomType('stored-card')
class Card extends Device {
  static override busType = Slots;
  @property('uint8') slot = 0;
  uses = 0;
}

@qomType('stored-rack', { interfaces: [HotplugHandler] })
class Rack extends SysBusDevice {
  @child() readonly slots = create(Slots);
  protected override realize() {
    setHotplugHandler(this.slots, this);
  }
  plug() {}
  unplug() {}
}

@qomType('stored-machine')
class Board extends Machine {
  @child() readonly clock = create(Clock);
  @child() readonly chip = create(Chip, { port: 'terminal' });
  @child() readonly other = create(Chip);
  @child() readonly held = create(Chip);
  @child() readonly rack = create(Rack);
  ram!: MemoryRegion;
  moved!: MemoryRegion;
  disabled!: MemoryRegion;
  card?: Card;

  protected override realize() {
    setClock(this.clock, { hz: 1_000_000 });
    connectClock(this.clock, this.chip.clock);
    connect(this.chip.irq, gpioInOf(this.other));
    this.chip.peer = this.other;
    mapDevice(this.chip, CHIP);
    mapRegion((this.ram = addRam(this, 'ram', 0x1000_0000)), 0);
    mapRegion((this.moved = addRam(this, 'moved', 0x100)), 0x2000_0000);
    mapRegion((this.disabled = addRam(this, 'disabled', 0x100)), 0x3000_0000);
  }
}

export function startBoard() {
  const system = new System();
  const terminal = addChardev(system, 'terminal', create(MemoryChardev, {}, { system }));
  const board = startMachine(Board, {}, { system });
  board.card = addDevice(board, Card, { slot: 3 }, { id: 'card' });
  return { board, terminal };
}

/** A board in the state that was saved. */
export function usedBoard() {
  const { board, terminal } = startBoard();
  const { chip } = board;
  const memory = addressSpaceOf(board);
  memory.write32(0x10, 0x1234_5678);
  memory.write8(0x0fff_ffff, 0x9a);
  memory.write8(0x2000_0000, 0xbc);
  memory.write8(0x3000_0000, 0xde);
  unmapRegion(board.moved);
  mapRegion(board.moved, 0x2800_0000);
  setRegionEnabled(board.disabled, false);

  memory.write32(CHIP, 0x21);
  memory.write32(CHIP + 0x4, 0xfeed);
  memory.write32(CHIP + 0x8, 0x77);
  memory.write64(CHIP + 0x10, 0xfedc_ba98_7654_3210n);
  memory.write32(CHIP + 0x110, 64);
  chip.irq.raise();
  terminal.send('abcd');

  setClock(board.clock, { hz: 500_000 });
  chip.counter.count = 10;
  chip.counter.start('one-shot');
  chip.second.at(9000);
  chip.first.at(9000);
  advanceTime(board, 4500);

  chip.primitives = [true, null, undefined, -0, NaN, 1.5, -(2n ** 70n), 'é😀'];
  chip.samples.set([-1, 2, -3]);
  chip.names.set(2, 'two').set(1, 'one');
  chip.seen.add(5n);
  chip.ring.name = 'ring';
  chip.ring.next = chip.sameRing = chip.ring;
  chip.favourite = board.held;
  Object.assign(chip.average, { total: 9, count: 2 });
  board.card!.uses = 7;
  assertReset(board.held);
  assertReset(board.held);
  return board;
}

/** Goes on from the saved state, and tells what it finds. */
export function goOn(board: Board) {
  const { chip, other, held, card } = board;
  const memory = addressSpaceOf(board);
  const [time, count] = [timeOf(board), chip.counter.count];
  advanceTime(board, 100_000);
  memory.write32(CHIP + 0x4, 1);
  const input = [chip.received.pop(), chip.received.pop()];
  chip.port.acceptInput();
  input.push(chip.received.pop(), chip.received.pop());
  const inReset = [0, 1].map(() => (releaseReset(held), isInReset(held)));
  return {
    time: `${time} ns at ${chip.clock.hz} Hz, count ${count}`,
    fired: chip.fired.join(),
    ram: [0x10, 0x0fff_ffff, 0x2000_0000, 0x2800_0000, 0x3000_0000].map((at) => memory.read8(at)),
    registers: [0x0, 0x4, 0x110].map((offset) => memory.read32(CHIP + offset)),
    latched: [chip.command, chip.wide.toString(16), chip.channels[1]!.writes],
    lines: [chip.irq.level, gpioInOf(other).level, other.edges],
    input: String.fromCharCode(...(input as number[])),
    primitives: chip.primitives.map((it) => `${typeof it} ${Object.is(it, -0) ? '-0' : it}`).join(),
    collections: [...chip.samples, ...chip.names, ...chip.seen].join(),
    ring: [chip.ring.name, chip.ring.next === chip.ring, chip.sameRing === chip.ring],
    references: [chip.favourite === held, chip.peer === other],
    average: chip.average.value,
    card: [card?.slot, card?.uses],
    inReset,
  };
}
