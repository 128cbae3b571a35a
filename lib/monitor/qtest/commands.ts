import { Device } from '../../device/device';
import { hex64 } from '../../hardware/common/integers';
import { gpioInOf, linesOf, noSuchLine, watchGpios } from '../../hardware/lines/find-gpio';
import type { Direction } from '../../hardware/lines/find-gpio';
import { setIrq } from '../../hardware/lines/irq';
import type { AddressSpace } from '../../hardware/memory/space/address-space';
import { addressSpaceOf } from '../../hardware/memory/space/system-memory';
import { advanceTime, nextStop, timeOf } from '../../hardware/time/timeline';
import { stateOf } from '../../object/core/state';
import { tryResolvePath } from '../../object/system/resolve-path';
import { watchLoads } from '../../snapshot/core/load-watchers';
import type { Emulator } from '../control/emulator';
import { quote, type QtestArguments } from './arguments';

/** What one client's requests act on. */
export interface QtestSession {
  readonly emulator: Emulator;
  /** Sends a line that the client did not ask for, such as `IRQ raise 0`. */
  announce(line: string): void;
  /** The one device whose GPIO lines this client watches, if any. */
  intercept?: { readonly device: Device; readonly stop: () => void };
}

/** Returns the reply, or throws for `FAIL`. It reads every argument before it changes anything. */
type Command = (args: QtestArguments, session: QtestSession) => string;

/** Makes a command whose first argument is an address. The reply is `OK` unless it gives one. */
const memoryCommand =
  (
    access: (memory: AddressSpace, address: number | bigint, args: QtestArguments) => string | void,
  ): Command =>
  (args, { emulator }) =>
    access(addressSpaceOf(emulator.system), args.unsigned('address'), args) ?? 'OK';

const showValue = (value: number | bigint): string => `OK 0x${hex64(value)}`;

const readBlock = (prefix: string, encoding: 'hex' | 'base64', minLength: number): Command =>
  memoryCommand((memory, address, args) => {
    const { buffer, byteOffset, length } = memory.read(address, args.length(minLength));
    return `OK ${prefix}${Buffer.from(buffer, byteOffset, length).toString(encoding)}`;
  });

/** Makes a command that writes a block. The data is cut to the length, or padded with zeros. */
const writeBlock = (decode: (text: string) => Buffer): Command =>
  memoryCommand((memory, address, args) => {
    const length = args.length();
    const text = args.word('data');
    if (text.length < 3) return 'ERR invalid argument size';
    return memory.write(address, Buffer.concat([decode(text)], length));
  });

function decodeHex(text: string): Buffer {
  if (/^0x[\da-f]*$/i.test(text)) return Buffer.from(text.slice(2), 'hex');
  throw new Error(`The data must be 0x and hexadecimal digits, not ${quote(text)}`);
}

function decodeBase64(text: string): Buffer {
  if (/^[a-z\d+/]*={0,2}$/i.test(text)) return Buffer.from(text, 'base64');
  throw new Error(`The data must be base64, not ${quote(text)}`);
}

/** No board has I/O ports, so they read as ones and ignore writes. */
const readPort =
  (ones: string): Command =>
  (args) => {
    args.within('port', 0, 0xffff);
    return `OK 0x${ones}`;
  };

const writePort: Command = (args) => {
  args.within('port', 0, 0xffff);
  args.low32();
  return 'OK';
};

function deviceAt(args: QtestArguments, { emulator }: QtestSession): Device {
  const device = tryResolvePath(emulator.system, args.word('path'), Device);
  if (device) return device;
  throw new Error('Unknown device');
}

/** Watches lines as `watchGpios` does. Of a snapshot's load it reports only the net changes. */
function watchAcrossLoads(
  device: Device,
  direction: Direction,
  name: string | undefined,
  listener: (level: boolean, index: number) => void,
): () => void {
  const lines = linesOf(stateOf(device), direction, name);
  let beforeLoad: boolean[] | undefined;
  const stops = [
    watchGpios(device, direction, name, (level, index) => {
      if (!beforeLoad) listener(level, index);
    }),
    watchLoads(stateOf(device).system, {
      before: () => void (beforeLoad = lines.map(({ level }) => level)),
      after() {
        lines.forEach(({ level }, index) => level !== beforeLoad![index] && listener(level, index));
        beforeLoad = undefined;
      },
    }),
  ];
  return () => stops.forEach((stop) => stop());
}

/** Makes a command that reports each change of a device's GPIO lines to the client. */
const intercept =
  (direction: Direction, needsName: boolean = false): Command =>
  (args, session) => {
    const device = deviceAt(args, session);
    const name = needsName || args.hasMore ? args.word('name') : undefined;
    if (session.intercept) {
      return session.intercept.device === device ? 'OK' : 'FAIL IRQ intercept already enabled';
    }
    if (name !== undefined && linesOf(stateOf(device), direction, name).length === 0) {
      throw noSuchLine(stateOf(device), [direction], name, `${direction}put ${quote(name)}`);
    }
    // Only changes are reported, and a client assumes that every line starts low.
    const levels: boolean[] = [];
    const stop = watchAcrossLoads(device, direction, name, (level, index) => {
      if (level === (levels[index] ?? false)) return;
      levels[index] = level;
      session.announce(`IRQ ${level ? 'raise' : 'lower'} ${index}`);
    });
    session.intercept = { device, stop };
    return 'OK';
  };

const setInput: Command = (args, session) => {
  const device = deviceAt(args, session);
  const name = args.word('name');
  const index = args.within('index', 0, 2 ** 31 - 1);
  const level = Number(args.integer('level')) !== 0;
  setIrq(gpioInOf(device, name, index), level);
  return 'OK';
};

/** Time never goes back: a target that has passed leaves it where it is. */
function advanceTo(target: bigint, { clock, status, system }: Emulator): string {
  if (clock === 'wall' && status === 'running') {
    throw new Error('Time follows the wall clock. To step it, start with -accel qtest');
  }
  const now = timeOf(system);
  return `OK ${target < now ? now : advanceTime(system, target - now)}`;
}

const stepClock: Command = (args, { emulator }) => {
  const now = timeOf(emulator.system);
  if (args.hasMore) return advanceTo(now + BigInt(args.integer('step')), emulator);
  return advanceTo(nextStop(emulator.system) ?? now, emulator);
};

/** To add a command, add an entry here. */
export const QTEST_COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    readb: memoryCommand((memory, address) => showValue(memory.read8(address))),
    readw: memoryCommand((memory, address) => showValue(memory.read16(address))),
    readl: memoryCommand((memory, address) => showValue(memory.read32(address))),
    readq: memoryCommand((memory, address) => showValue(memory.read64(address))),
    writeb: memoryCommand((memory, address, args) => memory.write8(address, args.low32())),
    writew: memoryCommand((memory, address, args) => memory.write16(address, args.low32())),
    writel: memoryCommand((memory, address, args) => memory.write32(address, args.low32())),
    writeq: memoryCommand((memory, address, args) =>
      memory.write64(address, args.unsigned('value')),
    ),
    read: readBlock('0x', 'hex', 1),
    b64read: readBlock('', 'base64', 0),
    write: writeBlock(decodeHex),
    b64write: writeBlock(decodeBase64),
    memset: memoryCommand((memory, address, args) =>
      memory.write(address, new Uint8Array(args.length()).fill(args.low32())),
    ),
    inb: readPort('00ff'),
    inw: readPort('ffff'),
    inl: readPort('ffffffff'),
    outb: writePort,
    outw: writePort,
    outl: writePort,
    endianness: (_args, { emulator }) => `OK ${addressSpaceOf(emulator.system).byteOrder}`,
    irq_intercept_in: intercept('in'),
    irq_intercept_out: intercept('out'),
    irq_intercept_out_named: intercept('out', true),
    set_irq_in: setInput,
    clock_step: stepClock,
    clock_set: (args, { emulator }) => advanceTo(BigInt(args.integer('time')), emulator),
  }),
);
