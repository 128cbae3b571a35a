// `checkSnapshot` finds state that a snapshot cannot see. It drives one machine at random and never
// restores it. Every few steps it restores a snapshot of that machine into a fresh one, gives both
// the same steps, and compares all that can be seen from outside.
import { checkOptions, checkOptionTypes } from '../base/arguments';
import { QomError, messageOf } from '../base/error';
import { Device, realize } from '../device/device';
import { Clock, connectClock, setClock } from '../hardware/clocks/clock';
import { listClocks } from '../hardware/clocks/declared-clocks';
import { checkInteger, hex } from '../hardware/common/integers';
import { Machine } from '../hardware/machine/machine';
import { startMachine } from '../hardware/machine/start-machine';
import { mapDevice, mmioRegionsOf } from '../hardware/memory/map/mmio';
import { listRegisters } from '../hardware/registers/list-registers';
import { addChardev } from '../hardware/serial/chardev';
import { MemoryChardev } from '../hardware/serial/memory-chardev';
import { BINDING, SerialPort } from '../hardware/serial/serial-port';
import { nextDeadline } from '../hardware/time/timeline';
import { stateOf, type ObjectState } from '../object/core/state';
import { create } from '../object/create/create';
import type { Props } from '../object/create/props';
import type { NamedProps } from '../object/properties/generated-names';
import { swapDefaultSystem, System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import { addChild, descendantsOf, pathOf } from '../object/tree/children';
import { reset } from '../reset/reset';
import { loadSnapshot, saveSnapshot } from '../snapshot/snapshot';
import type { Type } from '../type/core/type';
import type { TypeRef } from '../type/core/type-info';
import { readyType } from '../type/registry/class-init';
import { registerBuiltIn } from '../type/registry/register';
import { busFor, type CheckTypeOptions } from './check-type';
import { Random } from './random';
import { actionsOn, isOnBus, waiting, type Action } from './random-actions';
import { traceGuestLog } from './test-bus';
import { traceHardware } from './trace-hardware';

/** The options of `checkSnapshot`. `props` and `bus` run once for each machine that it builds. */
export interface CheckSnapshotOptions<T, P> extends CheckTypeOptions<P> {
  /** Chooses the steps. The default is 1. */
  readonly seed?: number;
  /** How many steps to take. The default is 2,000. */
  readonly steps?: number;
  /**
   * A step of your own, for what chance would not find, such as an unlock sequence. `random(n)` gives
   * a whole number below `n`. What it returns is compared as JSON.
   */
  drive?(subject: T, random: (limit: number) => number): unknown;
}
type Options = CheckSnapshotOptions<object, object>;

const STEPS_PER_RESTORE = 50;
const STEPS_SHOWN = 5;
const PAGE = 0x1000n;

/**
 * Drives a device or a machine with seeded random accesses, inputs and time, and throws if a copy
 * that is restored from a snapshot does not go on as the original does.
 *
 * ```ts
 * it('keeps no state that a snapshot misses', () => checkSnapshot(Counter));
 * ```
 */
export function checkSnapshot<T extends Device | Machine>(
  type: new () => T,
  options?: CheckSnapshotOptions<NoInfer<T>, NoInfer<Props<T>>>,
): void;
export function checkSnapshot(
  type: string,
  options?: CheckSnapshotOptions<Device | Machine, NamedProps>,
): void;
export function checkSnapshot(ref: TypeRef, options: Options = {}): void {
  checkOptions(options, ['props', 'bus', 'seed', 'steps', 'drive'], 'checkSnapshot');
  checkOptionTypes(options, 'function', ['props', 'bus', 'drive'], 'checkSnapshot');
  const { seed = 1, steps = 2000 } = options;
  checkInteger(seed, 'The seed', 0, 0xffff_ffff);
  checkInteger(steps, 'The number of steps', 2);
  const type = readyType(ref);
  const original = new Rig(type, options);
  const seeds = new Random(seed);
  const interval = Math.min(STEPS_PER_RESTORE, Math.floor(steps / 2));

  let copy: Rig | undefined;
  let history: string[] = [];
  function compare(see: (rig: Rig) => string[]): void {
    const expected = see(original);
    const found = copy ? see(copy) : expected;
    const at = [...expected, undefined].findIndex((line, index) => line !== found[index]);
    if (at >= 0) throw hiddenState(type, seed, history, expected[at], found[at]);
    history.push(...expected.slice(0, 1));
  }
  for (let step = 1; step <= steps; step++) {
    const stepSeed = seeds.word();
    compare((rig) => rig.step(new Random(stepSeed)));
    if (step % interval !== 0 && step !== steps) continue;
    compare((rig) => rig.registers());
    copy = new Rig(type, options);
    copy.restore(saveSnapshot(original.machine));
    history = [];
  }
}

function hiddenState(
  type: Type,
  seed: number,
  history: readonly string[],
  expected: string = 'nothing more',
  found: string = 'nothing more',
): QomError {
  const before = history.slice(-STEPS_SHOWN).map((line) => `\n  before:   ${line}`);
  return new QomError(
    'failed-check',
    `Type '${type.name}' goes on differently after a restore (seed ${seed}):${before.join('')}\n` +
      `  original: ${expected}\n  restored: ${found}\n` +
      'It has state that a snapshot does not hold. Look for a #private field, a variable in a ' +
      'closure or a module, or a member that is left out of snapshots, and make it an ordinary field.',
  );
}

/** A machine in a system of its own, with all that drives and watches it. */
class Rig {
  readonly machine: Machine;
  private readonly system = new System();
  private readonly terminals: MemoryChardev[] = [];
  private readonly logs: string[][];
  private readonly actions: Action[][];
  private subject!: Device | Machine;

  constructor(type: Type, options: Options) {
    this.machine = this.asDefault(() => this.start(type, options));
    this.logs = [traceHardware(this.system, 'lines', 'clocks'), traceGuestLog(this.system)];
    this.actions = actionsOn(this.machine, this.terminals).map((group) => group.map(orItsError));
    if (options.drive) this.actions.push([(random): string => this.driveAsTold(options, random)]);
    if (this.actions.length === 0 && nextDeadline(this.system) === undefined) {
      throw new QomError(
        'failed-check',
        `Type '${type.name}' has no region, input, serial port or running timer, so there is ` +
          'nothing to check. Give checkSnapshot a { drive } function.',
      );
    }
    this.actions.push([orItsError(waiting(this.machine))]);
  }

  /** Takes one step. The first line says what it did, and the others what followed. */
  step(random: Random): string[] {
    const action = random.pick(random.pick(this.actions));
    return [this.asDefault(() => action(random)), ...this.takeOutput()];
  }

  registers(): string[] {
    return [this.machine, ...descendantsOf(this.machine)].flatMap((object) =>
      listRegisters(object).map(({ name, value }) => `${pathOf(object)} ${name} is ${hex(value)}`),
    );
  }

  restore(snapshot: Uint8Array): void {
    this.asDefault(() => loadSnapshot(this.machine, snapshot));
    // The reset that begins a load may have moved lines and sent bytes.
    this.takeOutput();
  }

  private takeOutput(): string[] {
    const sent = this.terminals.flatMap((terminal) =>
      [...terminal.read()].map((byte) => `${pathOf(terminal)} receives ${hex(byte)}`),
    );
    return [...this.logs.flatMap((log) => log.splice(0)), ...sent];
  }

  private driveAsTold(options: Options, random: Random): string {
    const result = options.drive!(this.subject, (limit) => {
      checkInteger(limit, 'The limit of a random number', 1, 2 ** 32);
      return random.below(limit);
    });
    const json = JSON.stringify(result, (_, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value,
    );
    return `drive() gives ${json}`;
  }

  private asDefault<T>(run: () => T): T {
    const previous = swapDefaultSystem(this.system);
    try {
      return run();
    } finally {
      swapDefaultSystem(previous);
    }
  }

  private start(type: Type, options: Options): Machine {
    const { system } = this;
    if (type.conformsTo(readyType(Machine))) {
      this.addTerminal();
      return (this.subject = startMachine(type.name, options.props?.() as NamedProps, { system }));
    }
    if (!type.conformsTo(readyType(Device))) {
      const message = `checkSnapshot takes a device or a machine, and '${type.name}' is neither.`;
      throw new QomError('invalid-argument', message);
    }
    const setup = (machine: Machine): void => this.install(machine, type, options);
    const machine = startMachine(emptyMachine(), {}, { system, setup });
    // The machine's reset misses a device whose bus hangs from no other device.
    reset(this.subject);
    return machine;
  }

  /** Does for a device what a board would. */
  private install(machine: Machine, type: Type, options: Options): void {
    const made: ObjectState[] = [];
    const stopWatching = onTrace(this.system, 'create', ({ object }) => made.push(stateOf(object)));
    const props = options.props?.() as NamedProps;
    const bus = options.bus?.() ?? busFor(type);
    const clock = create(Clock);
    stopWatching();
    // A snapshot holds only what is in the tree.
    for (const { object, parent, finalized } of made) {
      if (!parent && !finalized && !pathOf(object)) addChild(machine, 'fixture[*]', object);
    }

    const device = create(type.name, props, { parent: machine, name: 'checked' }) as Device;
    this.subject = device;
    setClock(clock, { hz: 1_000_000 });
    for (const port of listClocks(device)) {
      if (port.direction === 'in' && !port.source) connectClock(clock, port.clock);
    }
    for (const port of Object.values(device).filter((value) => value instanceof SerialPort)) {
      if (port[BINDING].id === '') port[BINDING].choose(this.addTerminal());
    }
    realize(device, bus);
    // On I2C, 0 is the general call, which no chip answers with data.
    if (isOnBus(device, 'i2c-bus')) (device as Device & { address: number }).address ||= 0x50;

    let address = 0x4000_0000n;
    for (const [index, region] of mmioRegionsOf(device).entries()) {
      if (region.address === undefined) mapDevice(device, address, { index });
      address += (region.size / PAGE + 1n) * PAGE;
    }
  }

  private addTerminal(): string {
    const id = `serial${this.terminals.length}`;
    this.terminals.push(addChardev(this.system, id, create(MemoryChardev)));
    return id;
  }
}

/** A device may throw at a random step, as long as its restored copy throws the same. */
function orItsError(action: Action): Action {
  return (random) => {
    try {
      return action(random);
    } catch (error) {
      return `a step throws: ${messageOf(error)}`;
    }
  };
}

let emptyMachineName: string | undefined;

/** Registers the type at its first use, so that other specs do not see it in their lists. */
function emptyMachine(): string {
  return (emptyMachineName ??= registerBuiltIn({
    name: 'snapshot-check-machine',
    class: class SnapshotCheckMachine extends Machine {},
  }).name);
}
