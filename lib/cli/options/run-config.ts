import { pathInUri } from '../../monitor/control/snapshot-file';
import { BackEndTable, type BackEnd } from './back-end-table';
import { readDrives, type DriveRequest } from './drives';
import { readLogItems } from './log-items';
import { checkCpuCount, readRamRequest, type RamRequest } from './machine-size';
import type { QemuOptions } from './qemu-command';
import { readSemihosting, type SemihostingRequest } from './semihosting';
import { readTiming } from './timing';
import {
  checkAmong,
  checkKeys,
  eachUse,
  isOn,
  readMerged,
  readOptions,
  required,
  usageError,
} from './values';
import type { Values } from './values';

/** A protocol to serve, and the back end to serve it on. */
export interface Service {
  readonly protocol: 'qmp' | 'qmp-pretty' | 'hmp' | 'qtest' | 'gdb';
  readonly backEnd: BackEnd;
}

/** The options, checked as far as they can be before any module has run. Nothing is open yet. */
export interface RunConfig {
  readonly options: QemuOptions;
  /** All `-machine` options, merged. */
  readonly machine: { readonly type?: string; readonly props: Values; readonly help: boolean };
  readonly ram: RamRequest | undefined;
  /** The back ends that devices can use, by their ids in `/chardevs`. */
  readonly ports: ReadonlyMap<string, BackEnd>;
  readonly drives: readonly DriveRequest[];
  /** The path of the snapshot to start from. */
  readonly incoming: string | undefined;
  readonly semihosting: SemihostingRequest | undefined;
  readonly services: readonly Service[];
  readonly usesStdio: boolean;
  readonly wantsLogHelp: boolean;
  readonly name: string | undefined;
  readonly clock: 'wall' | 'manual';
  /** Whether `-icount` has `sleep=off`. */
  readonly noSleep: boolean;
  readonly exitsWithParent: boolean;
}

export function readRunConfig(options: QemuOptions): RunConfig {
  checkAbsentHardware(options);
  checkCpuCount(options.smp);
  const machineOptions = eachUse('-machine', options.machine, readMachine);
  const { type, accel, ...props } = Object.fromEntries(
    machineOptions.flatMap(({ entries }) => entries),
  );
  const ram = readRamRequest(options.m);
  if (ram && 'ram-size' in props)
    throw usageError(`${ram.option}: -machine sets ram-size too. Keep one.`);
  const backEnds = new BackEndTable(options.chardev);
  const services = servicesOf(options, backEnds);
  const serial = eachUse('-serial', options.serial, (text, option) =>
    takeSerial(text, option, backEnds, services),
  );
  if (options.nographic && !options.nodefaults) {
    const { hasPort, hasMonitor } = consoleOf(options, type, backEnds);
    if (hasPort)
      serial.push(takeSerial(hasMonitor ? 'mon:stdio' : 'stdio', '-nographic', backEnds, services));
    else if (hasMonitor)
      services.push({ protocol: 'hmp', backEnd: backEnds.take('stdio', '-nographic')! });
  }
  const log = readLogItems(options.d);
  return {
    // The items of `-d` are trace events by other names.
    options: { ...options, trace: [...(options.trace ?? []), ...log.traces] },
    wantsLogHelp: log.help,
    machine: { type, props, help: machineOptions.some(({ help }) => help) },
    ram,
    ports: portsOf(serial, backEnds),
    drives: readDrives(options.drive),
    incoming: eachUse(
      '-incoming',
      options.incoming === undefined ? [] : [options.incoming],
      pathInUri,
    )[0],
    semihosting: readSemihosting(options, backEnds),
    services,
    usesStdio: backEnds.usesStdio,
    name: readName(options.name),
    ...readTiming(options, accel),
    exitsWithParent: exitsWithParent(options.runWith),
  };
}

/** Whether a monitor or a serial port can talk to the machine. If not, `run` prints it and ends. */
export function isInteractive({ services, ports }: RunConfig): boolean {
  return services.length > 0 || [...ports.values()].some(({ kind }) => kind === 'stream');
}

function readMachine(text: string): { entries: [string, string][]; help: boolean } {
  if (text.startsWith('{')) throw usageError('It takes no JSON. Write NAME,key=value.');
  const { values, help } = readOptions(text, 'type');
  return {
    entries: Object.entries(values).map(([key, value]) => [key.replaceAll('_', '-'), value]),
    help,
  };
}

function servicesOf(options: QemuOptions, backEnds: BackEndTable): Service[] {
  const named = (
    flag: string,
    texts: readonly string[] | undefined,
    protocol: Service['protocol'],
  ): Service[] =>
    eachUse(flag, texts, (text, option) => backEnds.take(text, option)).flatMap((backEnd) =>
      backEnd ? [{ protocol, backEnd }] : [],
    );
  const onChardevs = eachUse('-mon', options.mon, (text, option): Service => {
    const { values } = readOptions(text, 'chardev');
    checkKeys(values, ['chardev', 'mode', 'pretty', 'id']);
    const { mode = 'readline' } = values;
    checkAmong('mode', mode, ['control', 'readline']);
    const backEnd = backEnds.takeChardev(required(values, 'chardev'), option);
    const isPretty = isOn(values, 'pretty');
    if (mode === 'control') return { protocol: isPretty ? 'qmp-pretty' : 'qmp', backEnd };
    if (isPretty) throw usageError('Only QMP can be pretty. Add mode=control.');
    return { protocol: 'hmp', backEnd };
  });
  return [
    ...named('-qtest', options.qtest, 'qtest'),
    ...named('-qmp', options.qmp, 'qmp'),
    ...named('-qmp-pretty', options.qmpPretty, 'qmp-pretty'),
    ...named('-monitor', options.monitor, 'hmp'),
    ...onChardevs,
    ...debuggersOf(options, backEnds),
  ];
}

/** As in QEMU, a TCP address is always listened on, and the machine does not wait for GDB. */
function debuggersOf({ gdb, s }: QemuOptions, backEnds: BackEndTable): Service[] {
  const take = (text: string, option: string): BackEnd | undefined =>
    backEnds.take(text.startsWith('tcp:') ? `${text},server=on,wait=off` : text, option);
  return [s ? take('tcp::1234', '-s') : undefined, ...eachUse('-gdb', gdb, take)].flatMap(
    (backEnd) => (backEnd ? [{ protocol: 'gdb', backEnd }] : []),
  );
}

/** Takes a serial port's back end. With `mon:` in front, it adds a human monitor to `services`. */
function takeSerial(
  text: string,
  option: string,
  backEnds: BackEndTable,
  services: Service[],
): BackEnd | undefined {
  if (!text.startsWith('mon:')) return backEnds.take(text, option);
  const backEnd = backEnds.takeShared(text.slice('mon:'.length), option);
  if (backEnd?.kind === 'stream') services.push({ protocol: 'hmp', backEnd });
  return backEnd;
}

/** What `-nographic` puts on stdio: the first serial port and the monitor, unless an option has placed them. */
function consoleOf(
  { serial, monitor, mon, qmp, qmpPretty }: QemuOptions,
  machine: string | undefined,
  backEnds: BackEndTable,
): { hasPort: boolean; hasMonitor: boolean } {
  // As in QEMU, the empty machine gets no serial port by default.
  const hasPort = !serial && machine !== 'none' && machine !== 'none-machine';
  const hasMonitor = !(
    monitor ??
    mon ??
    qmp ??
    qmpPretty ??
    serial?.find((it) => it.startsWith('mon:'))
  );
  if (backEnds.usesStdio && (hasPort || hasMonitor)) {
    const advice = [hasPort && '-serial none', hasMonitor && '-monitor none']
      .filter(Boolean)
      .join(' ');
    throw usageError(`-nographic: It needs stdio, which another option has taken. Add ${advice}.`);
  }
  return { hasPort, hasMonitor };
}

function portsOf(
  serial: readonly (BackEnd | undefined)[],
  backEnds: BackEndTable,
): Map<string, BackEnd> {
  const ports = new Map(backEnds.spare());
  for (const [index, backEnd] of serial.entries()) {
    if (!backEnd) continue;
    const id = `serial${index}`;
    const rival = ports.get(id);
    if (rival && rival !== backEnd)
      throw usageError(`${rival.option}: The id '${id}' is for -serial. Choose another.`);
    ports.set(id, backEnd);
  }
  return ports;
}

function readName(texts: readonly string[] | undefined): string | undefined {
  const keys = { implied: 'guest', others: ['process', 'debug-threads'] };
  return readMerged('-name', texts, keys, ({ guest }) => guest);
}

function exitsWithParent(texts: readonly string[] | undefined): boolean {
  // QEMU's `chroot` and `user` are refused: ignoring them would give a false sense of safety.
  const keys = { others: ['exit-with-parent', 'async-teardown'] };
  return readMerged('-run-with', texts, keys, (it) => isOn(it, 'exit-with-parent')) ?? false;
}

/** Options for hardware that TypeQOM lacks, such as `-display`, accept only `none`. */
function checkAbsentHardware(options: QemuOptions): void {
  for (const name of ['display', 'vga', 'audio', 'nic', 'net'] as const) {
    eachUse(`-${name}`, options[name], (text) => {
      if (!/^(driver=|type=)?none(,|$)/.test(text)) {
        throw usageError(`TypeQOM has no such back end. Write -${name} none.`);
      }
    });
  }
}
