import type { Duplex } from 'node:stream';
import type { Machine } from '../../hardware/machine/machine';
import { Emulator } from '../../monitor/control/emulator';
import { serveHmp } from '../../monitor/hmp/server';
import { serveQmp } from '../../monitor/qmp/server';
import { type QtestOptions, serveQtest } from '../../monitor/qtest/server';
import { StdioStream } from '../../monitor/transport/stdio';
import { resolvePath } from '../../object/system/resolve-path';
import type { System } from '../../object/system/system';
import { systemOf } from '../../object/system/system';
import { blame, eachUse } from '../options/values';
import { Connections } from '../back-ends/connections';
import type { Outlet } from '../back-ends/connections';
import { openFileStream } from '../back-ends/file-stream';
import { HostChardev } from '../back-ends/host-chardev';
import { multiplex } from '../back-ends/multiplexer';
import type { Plan, Service } from '../options/run-config';
import { exit, onOutputError } from '../output/report';

const CTRL_C = 3;
const PARENT_POLL_MS = 100;
/** Noted before the modules load, which is long enough for a parent to end. */
const firstParent = process.ppid;

/** Opens the back ends, and runs the machine until `quit` or a signal. Then ends the process. */
export async function serve(machine: Machine, plan: Plan): Promise<void> {
  const { name, clock, options } = plan;
  const emulator = new Emulator(machine, { name, clock, paused: true });
  watchHost(emulator, plan);

  let log: QtestOptions['log'] = undefined;
  const protocols: Record<Service['protocol'], (stream: Duplex) => void> = {
    qmp: (stream) => serveQmp(emulator, stream, { pretty: false }),
    'qmp-pretty': (stream) => serveQmp(emulator, stream, { pretty: true }),
    hmp: (stream) => serveHmp(emulator, stream),
    qtest: (stream) => {
      serveQtest(emulator, stream, { log });
      // qtest has no `quit`, so a piped script would otherwise never end.
      if (stream instanceof StdioStream && !hasSockets(plan)) {
        stream.on('finish', () => emulator.quit('host-signal'));
      }
    },
  };
  const connections = new Connections();
  await connections.open([
    ...plan.services.map(({ backEnd, protocol }) => ({ backEnd, serve: protocols[protocol] })),
    ...serialOutlets(emulator, plan, protocols.hmp),
  ]);
  log = openLog(options.qtestLog);

  await Promise.race([connections.whenConnected(), emulator.finished]);
  if (!options.S) emulator.resume();
  connections.release();
  for (const id of plan.ports.keys()) portOf(systemOf(machine), id).stopKeeping();

  await emulator.finished;
  // Each protocol first writes its last event and reply.
  await new Promise(setImmediate);
  await connections.close();
  exit();
}

/** For a machine that will not run: writes what its ports sent while it started. */
export function saveOutput(system: System, { ports }: Plan): void {
  for (const [id, backEnd] of ports) {
    if (backEnd.kind !== 'file') continue;
    try {
      portOf(system, id).attach(openFileStream(backEnd.path, backEnd.append), () => {});
    } catch (error) {
      throw blame(backEnd.option, error);
    }
  }
}

function portOf(system: System, id: string): HostChardev {
  return resolvePath(system, `/chardevs/${id}`, HostChardev);
}

function serialOutlets(
  emulator: Emulator,
  { ports }: Plan,
  serveMonitor: Outlet['serve'],
): Outlet[] {
  const quit = (): void => emulator.quit('host-signal');
  return [...ports].map(([id, backEnd]) => {
    const port = portOf(emulator.system, id);
    const serve = (stream: Duplex): void => {
      const line = backEnd.hasMonitor ? multiplex(stream, { serveMonitor, quit }) : stream;
      port.attach(line, () => emulator.syncTime());
      if (!(stream instanceof StdioStream && stream.isTTY)) return;
      // The guest gets each key as it is pressed, so the terminal no longer makes signals.
      stream.setRawMode(true);
      if (!backEnd.hasMonitor) process.stdin.on('data', (keys) => keys.includes(CTRL_C) && quit());
    };
    return { backEnd, serve };
  });
}

function openLog(path: string | undefined): QtestOptions['log'] {
  if (path === undefined || path === 'none' || path === '/dev/null') return undefined;
  const [file] = eachUse('-qtest-log', [path], () => openFileStream(path, false));
  return (line) => void file!.write(`${line}\n`);
}

function watchHost(emulator: Emulator, plan: Plan): void {
  const quit = (): void => emulator.quit('host-signal');
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, quit);
  // The timer also keeps the process alive once its last client has gone.
  if (plan.exitsWithParent) {
    setInterval(() => process.ppid !== firstParent && quit(), PARENT_POLL_MS);
  } else setInterval(() => {}, 2 ** 30);

  // The loss of one reader must not take the machine from those on its sockets.
  if (hasSockets(plan)) process.stdout.off('error', onOutputError).on('error', () => {});
  process.stderr.on('error', () => {});
}

function hasSockets({ services, ports }: Plan): boolean {
  const backEnds = [...services.map(({ backEnd }) => backEnd), ...ports.values()];
  return backEnds.some((it) => it.kind === 'stream' && it.endpoint.kind !== 'stdio');
}
