import type { Duplex } from 'node:stream';
import { serveRequests } from '../control/connection';
import type { Emulator } from '../control/emulator';
import { runHmp } from './run-line';
import { completeHmp } from './completion';
import { editLines } from '../transport/line-editor';
import { LineSplitter, TOO_LONG } from '../transport/line-splitter';

const BANNER = "TypeQOM monitor - type 'help' for more information\r\n";
/** QEMU's own, since scripts wait for it. */
const PROMPT = '(qemu) ';
const MAX_LINE_LENGTH = 64 * 1024;

/**
 * Serves QEMU's human monitor on a stream. One that `isTTY` also gets line editing, history and
 * completion.
 */
export function serveHmp(emulator: Emulator, stream: Duplex): void {
  const isTerminal = 'isTTY' in stream && stream.isTTY === true;
  const lines = isTerminal
    ? editLines(stream, {
        prompt: PROMPT,
        complete: (line) => completeHmp(emulator.system, line),
        leave: () => emulator.quit('host-signal'),
      })
    : stream;
  const splitter = new LineSplitter(MAX_LINE_LENGTH);
  const channel = serveRequests(emulator, lines, {
    split: (chunk) => splitter.split(chunk),
    answer(line): string {
      const output =
        line === TOO_LONG
          ? `Error: A line has at most ${MAX_LINE_LENGTH} characters.\r\n`
          : runHmp(emulator, line);
      // A terminal has echoed the end of the line. Elsewhere, output would follow the prompt.
      const start = isTerminal ? '' : '\r\n';
      return start + output + (emulator.status === 'shutdown' ? '' : PROMPT);
    },
  });
  channel.send(BANNER + PROMPT);
}
