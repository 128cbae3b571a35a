import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { LIMITS } from '../../snapshot/format/limits';

/** The path in a migration's URI. QEMU's other forms would run a command or open a socket. */
export function pathInUri(uri: string): string {
  const path = /^file:(.+)$/s.exec(uri)?.[1];
  if (path !== undefined && !path.includes(',offset=')) return path;
  throw new QomError(
    'invalid-argument',
    `${show(uri)} is not a valid migration protocol. Write file:PATH, with no offset.`,
  );
}

export function readSnapshotFile(path: string): Uint8Array {
  try {
    const stats = fs.statSync(path);
    checkRegular(stats);
    if (stats.size > LIMITS.bytes) {
      throw new Error(`it has ${stats.size} bytes, and a snapshot's limit is ${LIMITS.bytes}`);
    }
    return fs.readFileSync(path);
  } catch (cause) {
    throw new QomError('unreadable-file', `Cannot read '${path}': ${reasonOf(cause)}.`, { cause });
  }
}

/** Writes a draft beside the file and renames it, so that a failure leaves an earlier file whole. */
export function writeSnapshotFile(path: string, bytes: Uint8Array): void {
  try {
    const earlier = fs.statSync(path, { throwIfNoEntry: false });
    if (earlier) {
      checkRegular(earlier);
      fs.accessSync(path, fs.constants.W_OK);
    }
    const target = earlier ? fs.realpathSync(path) : path;
    const draft = join(dirname(target), `.typeqom-${randomUUID()}.tmp`);
    const descriptor = fs.openSync(draft, 'wx', earlier?.mode ?? 0o600);
    try {
      fs.writeFileSync(descriptor, bytes);
      fs.fsyncSync(descriptor);
      fs.renameSync(draft, target);
    } finally {
      fs.closeSync(descriptor);
      fs.rmSync(draft, { force: true });
    }
  } catch (cause) {
    throw new QomError('unwritable-file', `Cannot write '${path}': ${reasonOf(cause)}.`, { cause });
  }
}

/** Reading a pipe or a device might never end, and a rename would replace it. */
function checkRegular(stats: fs.Stats): void {
  if (!stats.isFile()) throw new Error('it is not a regular file');
}

/** Leaves out the code and the path that Node adds, since that path may be the draft's. */
function reasonOf(error: unknown): string {
  return messageOf(error).replace(/^E[A-Z]+: ([^,]+),.*/s, '$1');
}
