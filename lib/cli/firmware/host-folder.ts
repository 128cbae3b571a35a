import { closeSync, constants, fstatSync, lstatSync, openSync, readSync } from 'node:fs';
import { realpathSync, renameSync, statSync, unlinkSync, writeSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { SemihostingFile, SemihostingFiles } from '../../hardware/processor/firmware';
import { usageError } from '../options/values';

const { O_CREAT, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } = constants;

const FLAGS = {
  r: O_RDONLY,
  'r+': O_RDWR,
  w: O_WRONLY | O_CREAT | O_TRUNC,
  'w+': O_RDWR | O_CREAT | O_TRUNC,
  a: O_WRONLY | O_CREAT,
  'a+': O_RDWR | O_CREAT,
};

/** The files of a program that uses semihosting: the regular ones under one folder, or none. */
export class HostFolder implements SemihostingFiles {
  /** The folder's path, without symbolic links. */
  private readonly root: string | undefined;

  /** `onRefusal` hears why a path was refused. The program sees only `EACCES`. */
  constructor(
    folder: string | undefined,
    private readonly onRefusal: (path: string, reason: string) => void,
  ) {
    if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      throw usageError(`The root '${folder}' is not a folder. Create it first.`);
    }
    this.root = folder === undefined ? undefined : realpathSync(folder);
  }

  open(path: string, mode: keyof typeof FLAGS): SemihostingFile {
    const real = this.locate(path, true);
    // Opening a named pipe could wait for ever, and opening a device can have effects.
    const stats = lstatSync(real, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw systemError('EISDIR');
    if (stats && !stats.isFile()) this.refuse(path, 'It is not a regular file.');
    const descriptor = openSync(real, FLAGS[mode] | O_NOFOLLOW | O_NONBLOCK, 0o644);
    return {
      get size(): number {
        return fstatSync(descriptor).size;
      },
      read(position, length): Uint8Array {
        const bytes = new Uint8Array(length);
        return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
      },
      write(position, bytes): void {
        for (let done = 0; done < bytes.length;) {
          done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
        }
      },
      close: () => closeSync(descriptor),
    };
  }

  remove(path: string): void {
    unlinkSync(this.locate(path, false));
  }

  rename(from: string, to: string): void {
    renameSync(this.locate(from, false), this.locate(to, false));
  }

  /**
   * The host's path for one of the program's. It is checked name by name, so that not even an error
   * tells what lies outside. A last name that is a link is followed only if `followsLast`.
   */
  private locate(path: string, followsLast: boolean): string {
    const { root } = this;
    if (root === undefined) {
      this.refuse(path, 'To give it a folder, add -semihosting-config root=FOLDER.');
    }
    if (path === '') throw systemError('ENOENT');
    const wanted = resolve(root, path);
    if (wanted === root) throw systemError('EISDIR');
    if (!isWithin(root, wanted)) this.refuse(path, `It is outside ${root}.`);
    const names = relative(root, wanted).split(sep);
    return names.reduce((folder, name, index) => {
      const next = join(folder, name);
      if (index === names.length - 1 && !followsLast) return next;
      if (!lstatSync(next, { throwIfNoEntry: false })?.isSymbolicLink()) return next;
      const target = targetOf(next);
      if (target !== undefined && isWithin(root, target)) return target;
      return this.refuse(path, `A symbolic link in it leads to nothing inside ${root}.`);
    }, root);
  }

  private refuse(path: string, reason: string): never {
    this.onRefusal(path, reason);
    throw systemError('EACCES');
  }
}

function systemError(code: string): Error {
  return Object.assign(new Error(code), { code });
}

function targetOf(link: string): string | undefined {
  try {
    return realpathSync.native(link);
  } catch {
    return undefined;
  }
}

function isWithin(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return !isAbsolute(rest) && rest.split(sep)[0] !== '..';
}
