import type { Duplex } from 'node:stream';
import { ByteQueue } from '../../hardware/serial/byte-queue';
import { Chardev } from '../../hardware/serial/chardev';
import { registerBuiltIn } from '../../type/registry/register';
import { explainError } from '../output/error-text';
import { warn } from '../output/report';

/** The type `chardev-host`: a serial port's way to a stream. With none, output is dropped. */
export class HostChardev extends Chardev {
  /** What the device sent before the back end was open, such as a banner in its first reset. */
  private early: ByteQueue | undefined = new ByteQueue();
  private stream: Duplex | undefined = undefined;

  /** Takes over from any earlier stream, since a serial line has one far end. */
  attach(stream: Duplex, syncTime: () => void): void {
    const enter = (action: () => void): void => {
      try {
        syncTime();
        action();
      } catch (error) {
        warn(`A serial port's device failed: ${explainError(error)}`);
      }
    };
    const resume = (): void => enter(() => this.resumeOutput());
    this.stream?.destroy();
    this.stream = stream;
    stream.on('drain', resume).on('close', resume);
    stream.on('data', (chunk: Buffer) =>
      enter(() => {
        if (!this.send(chunk)) stream.pause();
      }),
    );
    this.stopKeeping();
    resume();
  }

  /** Hands the early output to the stream, or drops it if nobody has connected. */
  stopKeeping(): void {
    if (this.early?.length) this.stream?.write(this.early.takeAll());
    this.early = undefined;
  }

  // Byte by byte, so that output is there by the time that qtest acknowledges the write.
  protected write(byte: number): boolean {
    if (this.early) this.early.push(byte);
    else if (this.stream?.writableNeedDrain) return false;
    else if (this.stream?.writable) this.stream.write(Uint8Array.of(byte));
    return true;
  }

  protected override onDrained(): void {
    this.stream?.resume();
  }
}

registerBuiltIn({ name: 'chardev-host', class: HostChardev });
