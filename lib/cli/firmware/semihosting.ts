import type { Writable } from 'node:stream';
import { show } from '../../base/arguments';
import { processorsOf } from '../../hardware/processor/add-processor';
import type { SemihostingHost } from '../../hardware/processor/firmware';
import type { Emulator } from '../../monitor/control/emulator';
import { MEMORY_BYTES } from '../../monitor/transport/backlog';
import { outboxOf } from '../../monitor/transport/outbox';
import { resolvePath } from '../../object/system/resolve-path';
import { HostChardev } from '../back-ends/host-chardev';
import type { BackEnd } from '../options/back-end-table';
import type { RunConfig } from '../options/run-config';
import type { SemihostingRequest } from '../options/semihosting';
import { optionError } from '../options/values';
import { printWarning } from '../output/report';
import { HostFolder } from './host-folder';
import { firmwareOf } from './load-images';

/** A program that tries one path after another gets only this many warnings. */
const MAX_WARNINGS = 10;

/** Connects the machine's CPUs to the console and the folder that the options name, if any. */
export function connectSemihosting(emulator: Emulator, config: RunConfig): void {
  const { semihosting } = config;
  if (!semihosting) return;
  let wakers: (() => void)[] = [];
  const retry = (): void => {
    // The CPU's sleep must be over before it wakes, or it would run in the past.
    emulator.syncTime();
    for (const wake of wakers) wake();
  };
  try {
    firmwareOf(emulator.machine);
    const host = hostOf(emulator, config, semihosting, retry);
    wakers = processorsOf(emulator.system).flatMap(
      ({ firmware }) => firmware?.enableSemihosting(host) ?? [],
    );
  } catch (error) {
    throw optionError(semihosting.option, error);
  }
}

function hostOf(
  { system }: Emulator,
  { ports, services, usesStdio }: RunConfig,
  { commandLine, userspace, chardev, root }: SemihostingRequest,
  retry: () => void,
): SemihostingHost {
  // Without a back end of its own, the console shares its input with the serial port on stdio.
  const id = chardev ?? [...ports].find(([, backEnd]) => isStdio(backEnd))?.[0];
  const port = id === undefined ? undefined : resolvePath(system, `/chardevs/${id}`, HostChardev);
  if (port) port.onConsoleReady = retry;
  const hasProtocol = services.some((it) => it.protocol !== 'hmp' && isStdio(it.backEnd));
  const stdout = hasProtocol ? process.stderr : process.stdout;
  const readOtherwise = usesStdio ? (): Uint8Array => new Uint8Array() : stdinReader(retry);
  return {
    commandLine,
    userspace,
    epoch: Math.floor(Date.now() / 1000),
    files: new HostFolder(root, refusalWarner()),
    read: port ? (length): Uint8Array | undefined => port.readConsole(length) : readOtherwise,
    write(stream, bytes): boolean {
      if (chardev !== undefined && stream !== 'stderr') return port!.writeConsole(bytes);
      return printOrWait(stream === 'stdout' ? stdout : process.stderr, bytes, retry);
    },
  };
}

function isStdio(backEnd: BackEnd): boolean {
  return backEnd.kind === 'stream' && backEnd.endpoint.kind === 'stdio';
}

/** A program can wait, so its output need never go to a temporary file. */
function printOrWait(output: Writable, bytes: Uint8Array, retry: () => void): boolean {
  const outbox = outboxOf(output);
  const hasRoom = outbox.length < MEMORY_BYTES;
  if (hasRoom) outbox.writeSoon(bytes);
  else outbox.whenReady(retry);
  return hasRoom;
}

/** Leaves standard input alone until the program reads, so that a script's loop keeps its own. */
function stdinReader(retry: () => void): SemihostingHost['read'] {
  let unread: Uint8Array = new Uint8Array();
  let hasEnded = false;
  let isListening = false;
  const end = (): void => {
    hasEnded = true;
    retry();
  };
  return (length) => {
    if (!isListening) process.stdin.on('readable', retry).on('end', end).on('error', end);
    isListening = true;
    if (unread.length === 0) unread = (process.stdin.read() as Buffer | null) ?? unread;
    if (unread.length === 0 && !hasEnded) return undefined;
    const taken = unread.subarray(0, length);
    unread = unread.subarray(length);
    return taken;
  };
}

function refusalWarner(): (path: string, reason: string) => void {
  const warned = new Set<string>();
  return (path, reason) => {
    if (warned.has(path) || warned.size === MAX_WARNINGS) return;
    warned.add(path);
    printWarning(`The program may not use the host's file ${show(path)}. ${reason}`);
  };
}
