import type { Duplex } from 'node:stream';
import type { Machine } from '../../hardware/machine/machine';
import { schedulerOf } from '../../hardware/processor/scheduler';
import { Emulator } from '../../monitor/control/emulator';
import { gdbTargetOf, serveGdb } from '../../monitor/gdb/server';
import { serveHmp } from '../../monitor/hmp/server';
import { serveQmp } from '../../monitor/qmp/server';
import { serveQtest, type QtestOptions } from '../../monitor/qtest/server';
import { StdioStream } from '../../monitor/transport/stdio';
import { resolvePath } from '../../object/system/resolve-path';
import { systemOf, type System } from '../../object/system/system';
import { Connections, type BackEndUser } from '../back-ends/connections';
import { openFileStream } from '../back-ends/file-stream';
import { HostChardev } from '../back-ends/host-chardev';
import { multiplex, type FrontEnd } from '../back-ends/multiplexer';
import { endWithFirmware } from '../firmware/end-run';
import { connectSemihosting } from '../firmware/semihosting';
import type { BackEnd } from '../options/back-end-table';
import type { RunConfig, Service } from '../options/run-config';
import { eachUse, optionError } from '../options/values';
import { losePatience } from '../output/print';
import { exit, fail, onOutputError } from '../output/report';
import { recordWaveform } from '../waveform/record';
import { keepPidFile } from './pid-file';

/** A monitor or a serial port. */
interface User extends BackEndUser, FrontEnd {
  /** Whether a terminal should pass on each key as it is pressed. */
  readonly wantsKeys?: boolean;
}

const CTRL_C = 3;
const PARENT_POLL_MS = 100;
/** Noted at the very start, because the parent process may end while the modules load. */
const firstParent = process.ppid;

/** Opens the back ends, and runs the machine until `quit` or a signal. Then ends the process. */
export async function serve(machine: Machine, config: RunConfig): Promise<void> {
  const { name, clock, noSleep, options } = config;
  const emulator = new Emulator(machine, {
    name,
    clock,
    noSleep,
    paused: true,
    noReboot: options.reboot === false,
    noShutdown: options.shutdown === false,
  });
  // As in QEMU, the CPU stands still under `-accel qtest`, and the client takes its place.
  schedulerOf(emulator.system).isHeld = clock === 'manual';
  checkDebuggable(emulator, config);
  connectSemihosting(emulator, config);
  endWithFirmware(emulator, options);
  watchHost(emulator, config);
  keepPidFile(options.pidfile);
  const finishWaveform = recordWaveform(emulator.system, options.vcd);

  let log: QtestOptions['log'] = undefined;
  const protocols: Record<Service['protocol'], (stream: Duplex) => void> = {
    qmp: (stream) => serveQmp(emulator, stream, { pretty: false }),
    'qmp-pretty': (stream) => serveQmp(emulator, stream, { pretty: true }),
    hmp: (stream) => serveHmp(emulator, stream),
    gdb: (stream) => serveGdb(emulator, stream),
    qtest: (stream) => {
      serveQtest(emulator, stream, { log });
      // qtest has no `quit`, so a piped script would otherwise never end.
      if (stream instanceof StdioStream && !hasSockets(config)) {
        stream.on('finish', () => emulator.quit('host-signal'));
      }
    },
  };
  const connections = new Connections();
  const monitors = config.services.map(({ backEnd, protocol }): User => ({
    backEnd,
    serve: protocols[protocol],
    waitsForFocus: protocol === 'hmp',
  }));
  // The serial ports come last, which on a shared back end gives them the focus.
  const users = [...monitors, ...serialUsers(emulator, config)];
  await connections.open(joinUsers(users, () => emulator.quit('host-signal')));
  log = openLog(options.qtestLog);

  await Promise.race([connections.whenConnected(), emulator.finished]);
  if (!options.S) emulator.resume();
  connections.release();
  for (const id of config.ports.keys()) portOf(systemOf(machine), id).flushEarlyOutput();

  await emulator.finished;
  // One more turn of the event loop lets each protocol write its last event and reply.
  await new Promise(setImmediate);
  finishWaveform();
  await connections.close();
  exit();
}

/** For a machine that is only printed: writes its serial ports' output so far to their files. */
export function saveOutput(system: System, { ports }: RunConfig): void {
  const files = new Map<BackEnd, Duplex>();
  for (const [id, backEnd] of ports) {
    if (backEnd.kind !== 'file') continue;
    try {
      const file = files.get(backEnd) ?? openFileStream(backEnd.path, backEnd.append);
      files.set(backEnd, file);
      portOf(system, id).attach(file, () => {});
    } catch (error) {
      throw optionError(backEnd.option, error);
    }
  }
}

function checkDebuggable(emulator: Emulator, { services }: RunConfig): void {
  const service = services.find(({ protocol }) => protocol === 'gdb');
  try {
    if (service) gdbTargetOf(emulator);
  } catch (error) {
    throw optionError(service!.backEnd.option, error);
  }
}

function portOf(system: System, id: string): HostChardev {
  return resolvePath(system, `/chardevs/${id}`, HostChardev);
}

function serialUsers(emulator: Emulator, { ports }: RunConfig): User[] {
  return [...ports].map(([id, backEnd]) => {
    const port = portOf(emulator.system, id);
    return {
      backEnd,
      serve: (stream) => port.attach(stream, () => emulator.syncTime()),
      takesInput: () => port.takesInput,
      hearsEnd: true,
      wantsKeys: true,
    };
  });
}

/** Gives each back end one user: its only one, or a multiplexer for all that share it. */
function joinUsers(users: readonly User[], quit: () => void): BackEndUser[] {
  return [...new Set(users.map(({ backEnd }) => backEnd))].map((backEnd) => {
    const own = users.filter((user) => user.backEnd === backEnd);
    const serve = (stream: Duplex): void => {
      if (backEnd.isShared) multiplex(stream, own, quit);
      else own[0]!.serve(stream);
      if (!(stream instanceof StdioStream && stream.isTTY)) return;
      if (!own.some(({ wantsKeys }) => wantsKeys)) return;
      // Raw mode gives the guest each key at once. Ctrl-C then sends no signal, so we look for it.
      stream.setRawMode(true);
      if (backEnd.quitsAtCtrlC) process.stdin.on('data', (keys) => keys.includes(CTRL_C) && quit());
    };
    return { backEnd, serve };
  });
}

function openLog(path: string | undefined): QtestOptions['log'] {
  if (path === undefined || path === 'none' || path === '/dev/null') return undefined;
  const [file] = eachUse('-qtest-log', [path], () => openFileStream(path, false));
  return (line) => void file!.write(`${line}\n`);
}

/** Keeps the process alive, and quits on a signal or, if asked, when the parent process ends. */
function watchHost(emulator: Emulator, config: RunConfig): void {
  const quit = (): void => emulator.quit('host-signal');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, quit).on(signal, losePatience);
  // Either timer keeps Node from exiting once the last client has gone.
  if (config.exitsWithParent) {
    setInterval(() => process.ppid !== firstParent && quit(), PARENT_POLL_MS);
  } else setInterval(() => {}, 2 ** 30);

  // A closed stdout must not stop a machine that still has clients on sockets.
  process.stdout.off('error', onOutputError).on('error', (error: NodeJS.ErrnoException) => {
    if (hasSockets(config)) return;
    quit();
    if (error.code !== 'EPIPE') void emulator.finished.then(() => fail(error));
  });
  // Semihosting prints on stderr, so there the same holds for it.
  process.stderr.on('error', () => config.semihosting && !hasSockets(config) && quit());
}

function hasSockets({ services, ports }: RunConfig): boolean {
  const backEnds = [...services.map(({ backEnd }) => backEnd), ...ports.values()];
  return backEnds.some((it) => it.kind === 'stream' && it.endpoint.kind !== 'stdio');
}
