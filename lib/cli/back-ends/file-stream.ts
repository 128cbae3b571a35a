import { openSync, writeFileSync } from 'node:fs';
import { Duplex } from 'node:stream';
import { QomError, messageOf } from '../../base/error';
import { warn } from '../output/report';

/** A file as a back end: no input, and output that is written at once, so an exit loses none. */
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
    // Writes never queue, so there is nothing to hold a device back for.
    writableHighWaterMark: 2 ** 30,
    read(): void {},
    write(chunk: Buffer, _encoding, done): void {
      try {
        if (!hasFailed) writeFileSync(descriptor, chunk);
      } catch (error) {
        hasFailed = true;
        warn(`${describe(error)}. The rest of its output is dropped.`);
      }
      done();
    },
  });
}
