// What `checkSnapshot` does to a machine at random: all that a guest, a neighbouring chip or the
// host could do to it. The I2C and SPI classes are known only by their type names and methods, since
// importing them would register the types of `typeqom/devices`.
import { busOf } from '../device/buses';
import { Device } from '../device/device';
import { hex } from '../hardware/common/integers';
import { gpioInOf, listGpios } from '../hardware/lines/find-gpio';
import { DISCONNECTORS, Irq, setIrq } from '../hardware/lines/irq';
import type { Machine } from '../hardware/machine/machine';
import type { AddressSpace, MappedRange } from '../hardware/memory/space/address-space';
import { addressSpaceOf } from '../hardware/memory/space/system-memory';
import { listRegisters } from '../hardware/registers/list-registers';
import type { MemoryChardev } from '../hardware/serial/memory-chardev';
import { advanceTime, nextDeadline, timeOf } from '../hardware/time/timeline';
import { stateOf } from '../object/core/state';
import { descendantsOf, parentOf, pathOf } from '../object/tree/children';
import { classOf } from '../type/queries/casts';
import type { Random } from './random';

/** Acts once, and returns what it did and what the answer was. */
export type Action = (random: Random) => string;

/** An access without a register goes to the first bytes of a range, so that reads meet writes. */
const SPANS = [0x10, 0x40, 0x100, 0x1000];
/** A step of time ends after so many timers, so that a fast one cannot hold up the check. */
const MAX_DEADLINES = 4;

/** The actions that a machine offers, in groups that each get the same share of the steps. */
export function actionsOn(machine: Machine, terminals: readonly MemoryChardev[]): Action[][] {
  const memory = addressSpaceOf(machine);
  const devices = [...descendantsOf(machine)].filter((object) => object instanceof Device);
  const ranges = memory.map();
  return [
    ranges.flatMap((range) => registerAccesses(memory, range)),
    ranges.map((range) => rangeAccess(memory, range)),
    devices.flatMap(inputChanges),
    devices.flatMap(busTransfers),
    terminals.map(typing),
  ].filter((group) => group.length > 0);
}

/** Lets up to a few seconds pass, but mostly far less. */
export function waiting(machine: Machine): Action {
  return (random) => {
    const end = timeOf(machine) + BigInt(1 + (random.word() >>> random.below(28)));
    for (let left = 1 + random.below(MAX_DEADLINES); left > 0; left--) {
      const deadline = nextDeadline(machine) ?? end;
      advanceTime(machine, (deadline < end ? deadline : end) - timeOf(machine));
    }
    return `wait until ${timeOf(machine)} ns`;
  };
}

function registerAccesses(memory: AddressSpace, range: MappedRange): Action[] {
  const owner = range.region.kind === 'io' ? parentOf(range.region) : undefined;
  return (owner ? listRegisters(owner) : []).flatMap(({ offset, bits }): Action[] => {
    const within = BigInt(offset) - range.offset;
    if (within < 0n || within >= range.size) return [];
    return [(random): string => access(memory, range.address + within, bits, random)];
  });
}

function rangeAccess(memory: AddressSpace, { address, size }: MappedRange): Action {
  return (random) => {
    const bytes = random.pick([1, 2, 4, 4, 4]);
    const offset = random.below(Math.min(random.pick(SPANS), Number(size)));
    return access(memory, address + BigInt(offset - (offset % bytes)), 8 * bytes, random);
  };
}

function access(memory: AddressSpace, address: bigint, bits: number, random: Random): string {
  const width = ([8, 16, 32] as const).find((each) => bits <= each) ?? 64;
  if (random.below(2) === 0) {
    return `read${width}(${hex(address)}) gives ${hex(memory[`read${width}`](address))}`;
  }
  const high = BigInt(random.pick([0, random.word()])) << 32n;
  const value = BigInt.asUintN(width, high | BigInt(random.value()));
  if (width === 64) memory.write64(address, value);
  else memory[`write${width}`](address, Number(value));
  return `write${width}(${hex(address)}, ${hex(value)})`;
}

/** An input that is connected to more than its handler is left to the line that drives it. */
function inputChanges(device: Device): Action[] {
  return listGpios(device)
    .flatMap(({ lines }) => lines)
    .filter((line): line is Irq => line instanceof Irq && line[DISCONNECTORS].size <= 1)
    .map((input) => (random) => {
      const level = random.below(2) === 1;
      setIrq(input, level);
      return `set ${pathOf(input)} to ${Number(level)}`;
    });
}

interface I2cWires {
  start(address: number, direction: 'read' | 'write'): boolean;
  write(byte: number): boolean;
  read(): number;
  stop(): void;
}

/** Whether a device is on a bus of this type. */
export function isOnBus(device: Device, typeName: string): boolean {
  const bus = busOf(device);
  return bus !== undefined && stateOf(bus).type.lineage.some(({ name }) => name === typeName);
}

/** Each action is only a piece of a transfer, so that snapshots also fall in the middle of one. */
function busTransfers(chip: Device): Action[] {
  const bus = busOf(chip) as unknown;
  if (isOnBus(chip, 'i2c-bus')) return i2cTransfers(chip, bus as I2cWires);
  if (isOnBus(chip, 'SSI')) return spiTransfers(chip, bus as { transfer(word: number): number });
  return [];
}

const someBytes = (random: Random): number[] =>
  Array.from({ length: 1 + random.below(5) }, () => random.value() & 0xff);

function i2cTransfers(chip: Device, bus: I2cWires): Action[] {
  const start: Action = (random) => {
    const { address } = chip as Device & { address: number };
    const direction = random.pick(['read', 'write'] as const);
    if (random.below(2) === 0) bus.stop();
    return `I2C start to ${direction} ${hex(address)} gives ${bus.start(address, direction)}`;
  };
  const write: Action = (random) => {
    const bytes = someBytes(random);
    return `I2C write of ${bytes.join()} gives ${bytes.map((byte) => bus.write(byte)).join()}`;
  };
  return [start, write, (): string => `I2C read gives ${bus.read()}`];
}

function spiTransfers(chip: Device, bus: { transfer(word: number): number }): Action[] {
  const { selectLevel } = classOf(chip) as { selectLevel?: boolean };
  if (selectLevel === undefined) return [];
  const send: Action = (random) => {
    const bytes = someBytes(random);
    return `SPI transfer of ${bytes.join()} gives ${bytes.map((byte) => bus.transfer(byte)).join()}`;
  };
  const startCommand: Action = (random) => {
    for (const level of [!selectLevel, selectLevel]) setIrq(gpioInOf(chip, 'ssi-gpio-cs'), level);
    return `select, then ${send(random)}`;
  };
  return [send, startCommand];
}

function typing(terminal: MemoryChardev): Action {
  return (random) => {
    const byte = random.below(256);
    terminal.send(Uint8Array.of(byte));
    return `send ${hex(byte)} from ${pathOf(terminal)}`;
  };
}
