import { openSync, writeFileSync } from 'node:fs';
import { Duplex } from 'node:stream';
import { QomError, messageOf } from '../../base/error';
import { printWarning } from '../output/report';

/**
 * Opens a file as a back end. It gives no input, and writes at once so that an exit loses nothing.
 */
export function openFileStream(path: string, append: boolean): Duplex {
  const describe = (error: unknown): string => `Cannot write '${path}': ${messageOf(error)}`;
  let descriptor: number;
  try {
    descriptor = openSync(path, append ? 'a' : 'w');
  } catch (error) {
    throw new QomError('unwritable-file', describe(error));
  }
  let hasFailed = false;
  return new Duplex({
    // Writes finish at once, so the stream must never tell a device to wait.
    writableHighWaterMark: 2 ** 30,
    read(): void {},
    write(chunk: Buffer, _encoding, done): void {
      try {
        if (!hasFailed) writeFileSync(descriptor, chunk);
      } catch (error) {
        hasFailed = true;
        printWarning(`${describe(error)}. The rest of its output is dropped.`);
      }
      done();
    },
  });
}
