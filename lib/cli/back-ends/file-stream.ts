import { fstatSync, openSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { QomError, messageOf } from '../../base/error';
import { print } from '../output/print';
import { printWarning } from '../output/report';

/**
 * Opens a file as a back end. It gives no input, and writes at once so that an exit loses nothing.
 * A named pipe has a reader that may be slow, so it is printed to as standard output is.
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
  const onError = (error: unknown): void => {
    hasFailed = true;
    printWarning(`${describe(error)}. The rest of its output is dropped.`);
  };
  const pipe = fstatSync(descriptor).isFIFO()
    ? new Socket({ fd: descriptor, readable: false }).on('error', onError)
    : undefined;
  return new Duplex({
    // Writes finish at once, so the stream must never tell a device to wait.
    writableHighWaterMark: 2 ** 30,
    read(): void {},
    write(chunk: Buffer, _encoding, done): void {
      try {
        if (pipe) print(pipe, chunk);
        else if (!hasFailed) writeFileSync(descriptor, chunk);
      } catch (error) {
        onError(error);
      }
      done();
    },
  });
}
