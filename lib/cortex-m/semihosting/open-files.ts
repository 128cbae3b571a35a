import type { SemihostingFile } from '../../../index';
import { fail } from './errno';

/**
 * The console's handles are always the same and always open, so a program that is restored from a
 * snapshot can still print.
 */
export const STDIN = 1;
export const STDOUT = 2;
export const STDERR = 3;
const MAX_OPEN_FILES = 64;

/** `:semihosting-features`: the magic number, then bits for the exit status and for `stderr`. */
const FEATURES = Uint8Array.of(0x53, 0x48, 0x46, 0x42, 0b11);

export const FEATURES_FILE: SemihostingFile = {
  size: FEATURES.length,
  read: (position, length) => FEATURES.subarray(position, position + length),
  write: () => fail('EBADF'),
  close: () => {},
};

interface OpenFile {
  readonly file: SemihostingFile;
  position: number;
}

export function isConsole(handle: number): boolean {
  return handle >= STDIN && handle <= STDERR;
}

/** The files that a program has open, by their handles. */
export class OpenFiles {
  private readonly files = new Map<number, OpenFile>();

  /** Calls `open` if there is room for another file, and returns the lowest free handle. */
  add(open: () => SemihostingFile, startsAtEnd: boolean): number {
    if (this.files.size === MAX_OPEN_FILES) fail('EMFILE');
    let handle = STDERR + 1;
    while (this.files.has(handle)) handle++;
    const file = open();
    this.files.set(handle, { file, position: startsAtEnd ? file.size : 0 });
    return handle;
  }

  get(handle: number): OpenFile {
    return this.files.get(handle) ?? fail('EBADF');
  }

  read(handle: number, length: number): Uint8Array {
    const open = this.get(handle);
    const bytes = open.file.read(open.position, length);
    open.position += bytes.length;
    return bytes;
  }

  write(handle: number, bytes: Uint8Array): void {
    const open = this.get(handle);
    open.file.write(open.position, bytes);
    open.position += bytes.length;
  }

  close(handle: number): void {
    const { file } = this.get(handle);
    this.files.delete(handle);
    file.close();
  }

  closeAll(): void {
    for (const handle of this.files.keys()) this.close(handle);
  }
}
