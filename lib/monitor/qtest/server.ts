// qtest is the protocol by which QEMU's tests stand in for a CPU: each line reads or writes memory,
// drives a GPIO line or steps the clock, and gets `OK` or `FAIL`. The commands are in commands.ts.

import type { Duplex } from 'node:stream';
import { checkOptions, checkOptionTypes } from '../../base/arguments';
import { messageOf } from '../../base/error';
import { warn } from '../../object/system/trace';
import { Connection } from '../control/connection';
import type { Emulator } from '../control/emulator';
import { LineSplitter, TOO_LONG } from '../transport/line-splitter';
import { QtestArguments, MAX_TRANSFER, quote } from './arguments';
import { QTEST_COMMANDS, type QtestSession } from './commands';

/** The options of `serveQtest`. */
export interface QtestOptions {
  /** Receives the conversation line by line, without line ends, in the form of `-qtest-log`. */
  readonly log?: (line: string) => void;
}

/** Room for the longest transfer in hexadecimal. */
const MAX_LINE = 2 * MAX_TRANSFER + 1024;
/** The longest command, `set_irq_in`, has this many words. */
const MAX_WORDS = 5;

/**
 * Speaks qtest on a stream, until it ends or the emulator quits. QEMU: `qtest_server_init`.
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
  const session: QtestSession = { emulator, announce: (line) => connection.send(outgoing(line)) };
  const connection = new Connection(emulator, stream, {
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
  const command = QTEST_COMMANDS.get(words[0]!);
  if (!command) return `FAIL Unknown command ${quote(words[0]!)}`;
  try {
    return command(new QtestArguments(words), session);
  } catch (error) {
    // Keep to one line, or the client would take the second for its next reply.
    return `FAIL ${messageOf(error).replace(/[\r\n]+/g, ' ')}`;
  }
}

/** The tags are QEMU's: `I` for information, `R` for a line received, and `S` for one sent. */
type Log = (tag: 'I' | 'R' | 'S', text: string) => void;

/** Stamps each line with the time. If a write fails, the log stops but the client is served. */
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
