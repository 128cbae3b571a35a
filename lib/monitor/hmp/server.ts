// HMP is QEMU's monitor for people: a prompt, a line of text, and text in reply. run-line.ts runs
// each line, and the commands are in commands.ts.

import type { Duplex } from 'node:stream';
import { Connection } from '../control/connection';
import { hasQuit, type Emulator } from '../control/emulator';
import { editLines } from '../transport/line-editor';
import { LineSplitter, TOO_LONG } from '../transport/line-splitter';
import { completeHmp } from './completion';
import { runHmp } from './run-line';

const BANNER = "TypeQOM monitor - type 'help' for more information\r\n";
/** The prompt is QEMU's, since existing scripts wait for that text. */
const PROMPT = '(qemu) ';
const MAX_LINE_LENGTH = 64 * 1024;

/**
 * Serves QEMU's human monitor on a stream. One that `isTTY` also gets line editing, history and
 * completion. QEMU: `monitor_init_hmp`.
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
  const connection = new Connection(emulator, lines, {
    split: (chunk) => splitter.split(chunk),
    answer(line): string {
      const output =
        line === TOO_LONG
          ? `Error: A line has at most ${MAX_LINE_LENGTH} characters.\r\n`
          : runHmp(emulator, line);
      // A terminal has echoed the user's newline. Elsewhere, add one to end the prompt's line.
      const start = isTerminal ? '' : '\r\n';
      return start + output + (hasQuit(emulator) ? '' : PROMPT);
    },
  });
  connection.send(BANNER + PROMPT);
}
