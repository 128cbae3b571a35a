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

/** Ends the process once its output is out, or when it is clear that nobody is reading. */
export function exit(): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
  setTimeout(() => process.exit(), 1000);
}

export function onOutputError(error: NodeJS.ErrnoException): void {
  // The reader, such as `head`, has seen enough.
  if (error.code === 'EPIPE') process.exit();
  fail(error);
}

export function inform(message: string): void {
  process.stderr.write(`typeqom: ${escapeLines(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}
