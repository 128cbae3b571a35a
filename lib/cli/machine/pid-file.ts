import {
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { resolve } from 'node:path';
import { QomError, messageOf } from '../../base/error';
import { attempt } from '../../monitor/transport/socket-file';

/**
 * Writes this process's id to a file, which is removed at exit. A file that a running process holds
 * is refused, and one that was left behind is replaced. QEMU: `qemu_write_pidfile`.
 */
export function keepPidFile(path: string | undefined): void {
  if (path === undefined) return;
  // The path is resolved now, because a device may change the working folder.
  const file = resolve(path);
  const holder = attempt(() => holderOf(file));
  if (holder) {
    throw new QomError(
      'in-use',
      `-pidfile ${path}: Process ${holder} holds it. End that process, or choose another file.`,
    );
  }
  try {
    // The descriptor stays open, to show other processes that this one holds the file.
    const descriptor = openSync(file, 'w');
    const own = fstatSync(descriptor);
    process.once('exit', () => attempt(() => own.isFile() && isAt(file, own) && rmSync(file)));
    writeFileSync(descriptor, `${process.pid}\n`);
  } catch (error) {
    throw new QomError('unwritable-file', `-pidfile ${path}: Cannot write it: ${messageOf(error)}`);
  }
}

/** Node cannot lock a file as QEMU does, so this asks after the process that the file names. */
function holderOf(file: string): number | undefined {
  const stats = statSync(file);
  if (!stats.isFile() || stats.size > 32) return undefined;
  const pid = Number(/^\d+$/m.exec(readFileSync(file, 'utf8'))?.[0]);
  if (!pid || pid === process.pid) return undefined;
  // Without /proc, a live process is taken for the holder. The signal 0 only tests for one.
  if (!existsSync('/proc/self/fd')) return process.kill(pid, 0) ? pid : undefined;
  // Ids are reused, so the process must also have the file open.
  const folder = `/proc/${pid}/fd`;
  return readdirSync(folder).some((name) => isAt(`${folder}/${name}`, stats)) ? pid : undefined;
}

function isAt(path: string, { dev, ino }: Stats): boolean {
  const found = attempt(() => statSync(path));
  return found?.dev === dev && found.ino === ino;
}
