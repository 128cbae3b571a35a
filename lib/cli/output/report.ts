import { inspect } from 'node:util';
import { outboxOf } from '../../monitor/transport/outbox';
import { explainError } from './error-text';
import { finishPrinting, print } from './print';
import { escapeLines } from './text';

/** Tells the user what went wrong, and ends the process even if their timers are pending. */
export function fail(error: unknown): void {
  const report = process.env.TYPEQOM_DEBUG ? inspect(error) : explainError(error);
  process.exitCode = 1;
  // Unlike `print`, this still writes while the process is ending.
  outboxOf(process.stderr).write(`typeqom: ${escapeLines(report)}\n`);
  exit();
}

/** Ends the process once its output has been read, or its readers have stopped reading. */
export function exit(): void {
  void finishPrinting().then(() => process.exit());
}

export function onOutputError(error: NodeJS.ErrnoException): void {
  // The reader, such as `head`, has seen enough.
  if (error.code === 'EPIPE') exit();
  else fail(error);
}

/** Prints a message on standard error. QEMU: `info_report`. */
export function inform(message: string): void {
  print(process.stderr, `typeqom: ${escapeLines(message)}\n`);
}

/** Prints a warning on standard error. QEMU: `warn_report`. */
export function printWarning(message: string): void {
  inform(`warning: ${message}`);
}
