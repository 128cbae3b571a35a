import { readSync, writeSync } from 'node:fs';
import { QomError, messageOf } from '../../base/error';
import { Drive, type DriveOptions } from '../../hardware/block/drive';
import { printWarning } from '../output/report';

/** An open file, which stays open until the process ends. */
export interface Image {
  readonly path: string;
  readonly descriptor: number;
  readonly size: number;
}

/**
 * A drive on a raw image. A write has reached the operating system by the time that it returns, so
 * nothing is left to flush, however the process ends.
 */
export class FileDrive extends Drive {
  /** The last failure that was printed. A guest that keeps trying must not flood the terminal. */
  private lastFailure = '';

  constructor(
    private readonly image: Image,
    options: DriveOptions,
  ) {
    super(image.size, options);
  }

  protected readBytes(offset: number, bytes: Uint8Array): void {
    const { path, descriptor } = this.image;
    try {
      for (let done = 0; done < bytes.length;) {
        const count = readSync(descriptor, bytes, done, bytes.length - done, offset + done);
        if (count === 0) throw new Error('It has shrunk since it was opened.');
        done += count;
      }
    } catch (error) {
      throw new QomError('unreadable-file', `Cannot read '${path}': ${messageOf(error)}`);
    }
  }

  protected writeBytes(offset: number, bytes: Uint8Array): boolean {
    const { path, descriptor } = this.image;
    try {
      // A disk that fills up takes part of a write, and names the cause only at the next one.
      for (let done = 0; done < bytes.length;) {
        done += writeSync(descriptor, bytes, done, bytes.length - done, offset + done);
      }
      return true;
    } catch (error) {
      const failure = `Cannot write '${path}': ${messageOf(error)}. Its device sees the write fail.`;
      if (failure !== this.lastFailure) printWarning(failure);
      this.lastFailure = failure;
      return false;
    }
  }
}
