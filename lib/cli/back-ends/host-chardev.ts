import type { Duplex } from 'node:stream';
import { ByteQueue } from '../../hardware/serial/byte-queue';
import { CHANNEL } from '../../hardware/serial/channel';
import { Chardev } from '../../hardware/serial/chardev';
import { MEMORY_BYTES } from '../../monitor/transport/backlog';
import { outboxOf } from '../../monitor/transport/outbox';
import { registerBuiltIn } from '../../type/registry/register';
import { explainError } from '../output/error-text';
import { printWarning } from '../output/report';

/**
 * The type `chardev-host`, which joins a serial port to a stream of the host, such as a socket.
 * While it has no stream, output is dropped.
 */
export class HostChardev extends Chardev {
  /** What the device sent before the back end was open, such as a banner in its first reset. */
  private early: ByteQueue | undefined = new ByteQueue();
  private stream: Duplex | undefined = undefined;
  private resume = (): void => {};
  private hasInputEnded = false;
  /** Set if it is a semihosting console. It is called when there may be input, or room for output. */
  onConsoleReady: (() => void) | undefined = undefined;

  get takesInput(): boolean {
    return this[CHANNEL].user !== undefined || this.onConsoleReady !== undefined;
  }

  /**
   * Connects `stream` and closes any earlier one. `syncTime` brings virtual time up to date, and is
   * called before the device hears of any event.
   */
  attach(stream: Duplex, syncTime: () => void): void {
    const callDevice = (action: () => void): void => {
      try {
        syncTime();
        action();
      } catch (error) {
        printWarning(`A serial port's device failed: ${explainError(error)}`);
      }
    };
    this.resume = (): void =>
      callDevice(() => {
        this.resumeOutput();
        this.onConsoleReady?.();
      });
    this.stream?.destroy();
    this.stream = stream;
    stream.on('data', (chunk: Buffer) =>
      callDevice(() => {
        if (!this.send(chunk)) stream.pause();
        this.onConsoleReady?.();
      }),
    );
    this.hasInputEnded = false;
    stream.on('end', () => {
      this.hasInputEnded = true;
      this.onConsoleReady?.();
    });
    this.flushEarlyOutput();
    this.resume();
  }

  /** Hands the early output to the stream, or drops it if nobody has connected. */
  flushEarlyOutput(): void {
    if (this.early?.length && this.stream) outboxOf(this.stream).write(this.early.takeAll());
    this.early = undefined;
  }

  /** For semihosting: takes input that no device has. It is empty at the end, and undefined until then. */
  readConsole(length: number): Uint8Array | undefined {
    const channel = this[CHANNEL];
    const bytes = channel.input.take(length);
    channel.offerDrained();
    return bytes.length > 0 || this.hasInputEnded ? bytes : undefined;
  }

  /** Takes all the bytes, or none if the reader is too far behind. */
  writeConsole(bytes: Uint8Array): boolean {
    if (this.early) this.early.pushAll(bytes);
    else if (this.stream?.writable) {
      const outbox = outboxOf(this.stream);
      // A guest can wait, so its output need never go to a temporary file.
      if (outbox.length < MEMORY_BYTES) return outbox.write(bytes);
      outbox.whenReady(this.resume);
      return false;
    }
    return true;
  }

  // Output is not batched, so that a qtest client can read it as soon as its write is answered.
  protected write(byte: number): boolean {
    return this.writeConsole(Uint8Array.of(byte));
  }

  protected override onDrained(): void {
    this.stream?.resume();
  }
}

registerBuiltIn({ name: 'chardev-host', class: HostChardev });
