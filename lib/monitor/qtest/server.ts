import type { Duplex } from 'node:stream';
import { warn } from '../../object/system/trace';
import { checkOptions, checkOptionTypes } from '../../base/arguments';
import { messageOf } from '../../base/error';
import { serveRequests } from '../control/connection';
import type { Emulator } from '../control/emulator';
import { LineSplitter, TOO_LONG } from '../transport/line-splitter';
import { Arguments, MAX_TRANSFER, quote } from './arguments';
import { VERBS } from './commands';
import type { QtestSession } from './commands';

/** The options of `serveQtest`. */
export interface QtestOptions {
  /** Receives the conversation line by line, without line ends, in the form of `-qtest-log`. */
  readonly log?: (line: string) => void;
}

/** Room for the longest transfer in hexadecimal. */
const MAX_LINE = 2 * MAX_TRANSFER + 1024;
/** No verb reads more. */
const MAX_WORDS = 5;

/**
 * Speaks QEMU's qtest protocol on a stream, until it ends or the emulator quits.
 *
 * ```ts
 * await openTransport({ kind: 'unix', path: 'qtest.sock' }, (s) => serveQtest(emulator, s));
 * ```
 */
export function serveQtest(emulator: Emulator, stream: Duplex, options: QtestOptions = {}): void {
  checkOptions(options, ['log'], 'serveQtest');
  checkOptionTypes(options, 'function', ['log'], 'serveQtest');
  const log = options.log && openLog(emulator, options.log);
  const lines = new LineSplitter(MAX_LINE);
  const outgoing = (line: string): string => {
    log?.('S', line);
    return `${line}\n`;
  };
  const session: QtestSession = { emulator, announce: (line) => channel.send(outgoing(line)) };
  const channel = serveRequests(emulator, stream, {
    split: (chunk) => lines.split(chunk),
    answer(line) {
      if (line === TOO_LONG) return outgoing(`FAIL A line may have ${MAX_LINE} characters at most`);
      const request = line.trim();
      if (request === '') return '';
      log?.('R', request);
      return outgoing(run(request, session));
    },
    close() {
      session.intercept?.stop();
      log?.('I', 'CLOSED');
    },
  });
}

function run(request: string, session: QtestSession): string {
  const words = request.split(/\s+/, MAX_WORDS);
  const verb = VERBS.get(words[0]!);
  if (!verb) return `FAIL Unknown command ${quote(words[0]!)}`;
  try {
    return verb(new Arguments(words), session);
  } catch (error) {
    // A second line would pass for the next reply.
    return `FAIL ${messageOf(error).replace(/[\r\n]+/g, ' ')}`;
  }
}

type Log = (tag: 'I' | 'R' | 'S', text: string) => void;

/** A log that fails, as on a full disk, ends there and costs the client nothing. */
function openLog({ system }: Emulator, write: (line: string) => void): Log {
  const opened = performance.now();
  let hasFailed = false;
  const log: Log = (tag, text) => {
    if (hasFailed) return;
    try {
      write(`[${tag} +${((performance.now() - opened) / 1000).toFixed(6)}] ${text}`);
    } catch (error) {
      hasFailed = true;
      warn(system, `The qtest log has stopped: ${messageOf(error)}`);
    }
  };
  log('I', 'OPENED');
  return log;
}
