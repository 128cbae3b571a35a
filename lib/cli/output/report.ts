import { inspect } from 'node:util';
import { explainError } from './error-text';
import { escapeLines } from './text';

/** Tells the user what went wrong, and ends the process even if their timers are pending. */
export function fail(error: unknown): void {
  const report = process.env.TYPEQOM_DEBUG ? inspect(error) : explainError(error);
  process.exitCode = 1;
  // Writes to a pipe can be asynchronous, so wait for both streams.
  process.stdout.write('', () =>
    process.stderr.write(`typeqom: ${escapeLines(report)}\n`, () => process.exit()),
  );
}

/** Ends the process once its output is written, or after a second if nobody is reading it. */
export function exit(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(() => process.exit(), 1000);
}

export function onOutputError(error: NodeJS.ErrnoException): void {
  // The reader, such as `head`, has seen enough.
  if (error.code === 'EPIPE') process.exit();
  fail(error);
}

/** Prints a message on standard error. QEMU: `info_report`. */
export function inform(message: string): void {
  process.stderr.write(`typeqom: ${escapeLines(message)}\n`);
}

/** Prints a warning on standard error. QEMU: `warn_report`. */
export function printWarning(message: string): void {
  inform(`warning: ${message}`);
}
