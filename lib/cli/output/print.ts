// The command prints through outboxes, so that a slow reader loses nothing and holds nobody up.

import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { outboxOf, PATIENCE_MS } from '../../monitor/transport/outbox';

/** How long the end of a run waits for a pipe whose reader takes nothing. */
let patienceMs = 30_000;
let isEnding = false;
/** The streams to wait for at the end, each with the number of bytes that it has just refused. */
const outputs = new Map<Writable, number>();

/** Has the end of the run wait for the reader of `output`. */
export function addOutput(output: Writable): void {
  if (outputs.has(output)) return;
  outputs.set(output, 0);
  outboxOf(output).patienceMs = patienceMs;
}

/** Writes without waiting. What a deaf reader misses is reported once it has caught up. */
export function print(output: Writable, data: string | Uint8Array): void {
  if (isEnding) return;
  addOutput(output);
  const outbox = outboxOf(output);
  if (outbox.write(data)) return;
  const lost = outputs.get(output)!;
  outputs.set(output, lost + Buffer.byteLength(data));
  if (lost > 0) return;
  outbox.whenReady(() => {
    const loss = `A reader lost ${outputs.get(output)} bytes of output: ${outbox.refusal}.`;
    outputs.set(output, 0);
    outboxOf(process.stderr).write(`typeqom: warning: ${loss}\n`);
  });
}

/** Waits for the readers. Later text is dropped, or a module's timer could put off the end for ever. */
export async function finishPrinting(): Promise<void> {
  isEnding = true;
  for (const output of [process.stdout, process.stderr]) addOutput(output);
  await Promise.all([...outputs.keys()].map((output) => outboxOf(output).linger()));
}

/** After a signal, the end waits no longer for a silent pipe than for a silent socket. */
export function losePatience(): void {
  patienceMs = PATIENCE_MS;
  for (const output of outputs.keys()) outboxOf(output).patienceMs = patienceMs;
}

/** Makes the modules' `console` print as the command does, with `console.log` going to `output`. */
export function redirectConsole(output: NodeJS.WriteStream): void {
  Object.assign(console, new Console(printerFor(output), printerFor(process.stderr)));
}

function printerFor(output: NodeJS.WriteStream): Writable {
  const printer = new Writable();
  // A console passes a new callback with each line, and `Writable` would queue them all in a long step.
  printer.write = (text: string): boolean => {
    print(output, text);
    return true;
  };
  // A console chooses its colours by these two.
  return Object.assign(printer, {
    isTTY: output.isTTY,
    getColorDepth: () => output.getColorDepth(),
  });
}
