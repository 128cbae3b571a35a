import type { Writable } from 'node:stream';
import { openFileStream } from '../back-ends/file-stream';
import type { RunConfig } from '../options/run-config';
import { eachUse } from '../options/values';

/** Where traces go: to the file of `-D`, to standard error with `-d`, or else to `output`. */
export function openLog({ options }: RunConfig, output: Writable): Writable {
  if (options.D === undefined) return options.d ? process.stderr : output;
  const open = (path: string): Writable =>
    openFileStream(path.replace('%d', String(process.pid)), false);
  return eachUse('-D', [options.D], open)[0]!;
}
