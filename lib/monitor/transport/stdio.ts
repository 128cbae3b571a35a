import { Duplex } from 'node:stream';
import { outboxOf, shareOutbox } from './outbox';

/** The process's input and output as one stream. Ending it leaves the output open to others. */
export class StdioStream extends Duplex {
  readonly isTTY = process.stdin.isTTY && process.stdout.isTTY;
  private readonly onData = (chunk: Buffer): void => {
    if (!this.push(chunk)) process.stdin.pause();
  };
  private readonly onEnd = (): void => void this.push(null);
  private readonly onError = (error: Error): void => void this.destroy(error);

  constructor() {
    super();
    shareOutbox(this, process.stdout);
    process.stdin.on('data', this.onData).on('end', this.onEnd).on('error', this.onError);
    process.stdout.on('error', this.onError);
  }

  /** Node's readline needs this, `isTTY` and `setRawMode` to treat the stream as a terminal. */
  get columns(): number {
    return process.stdout.columns;
  }

  setRawMode(isRaw: boolean): this {
    if (this.isTTY) process.stdin.setRawMode(isRaw);
    return this;
  }

  override _read(): void {
    process.stdin.resume();
  }

  override _write(chunk: Buffer, _encoding: string, done: (error?: Error | null) => void): void {
    const outbox = outboxOf(this);
    outbox.write(chunk);
    outbox.whenReady(done);
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.setRawMode(false);
    // The error listeners stay: a write that is under way may yet fail.
    process.stdin.off('data', this.onData).off('end', this.onEnd).pause();
    done(error);
  }
}

/**
 * Node blocks on a write to a terminal, so one that is paused with Ctrl-S would stall every client.
 * Only the stream's internal handle can change that. Without it, the terminal stays as it is.
 */
export function stopBlockingOnTerminals(): void {
  for (const stream of [process.stdout, process.stderr]) {
    const { _handle: handle } = stream as { _handle?: { setBlocking?(isBlocking: boolean): void } };
    if (stream.isTTY) handle?.setBlocking?.(false);
  }
}
