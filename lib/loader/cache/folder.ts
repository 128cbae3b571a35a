import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve, sep } from 'node:path';

/** Each copy of TypeQOM has entries of its own, under each Node. */
const COPY = nameFor(`${__dirname} ${process.version} ${process.arch}`);
const NEWLINE = 10;
/** The second half of each file passes through here, since fresh memory is slow to touch. */
const window = Buffer.allocUnsafe(64 * 1024);

/**
 * Keeps entries, each a list of byte strings, between runs. It only ever saves time: one that is
 * damaged reads as missing, and one that cannot be written is dropped.
 *
 * A file holds its entry twice. V8 would crash on damaged code, and comparing two halves costs far
 * less than loading `node:crypto` for a checksum.
 */
export class CacheFolder {
  readonly #folder = openPrivateFolder();

  get isUsable(): boolean {
    return this.#folder !== undefined;
  }

  read(slot: string): Buffer[] | undefined {
    if (this.#folder === undefined) return undefined;
    try {
      const bytes = readDoubled(this.#fileOf(slot));
      if (!bytes) return undefined;
      let offset = bytes.indexOf(NEWLINE) + 1;
      const header = JSON.parse(bytes.toString('utf8', 0, offset)) as [string, ...number[]];
      const [owner, ...lengths] = header;
      const parts = lengths.map((length) => bytes.subarray(offset, (offset += length)));
      return owner === slot && offset === bytes.length ? parts : undefined;
    } catch {
      return undefined;
    }
  }

  /** Replaces the entry whole, or not at all. */
  write(slot: string, contents: readonly (string | Buffer)[]): void {
    if (this.#folder === undefined) return;
    const parts = contents.map((part) => (typeof part === 'string' ? Buffer.from(part) : part));
    const header = Buffer.from(`${JSON.stringify([slot, ...parts.map((it) => it.length)])}\n`);
    const file = this.#fileOf(slot);
    const draft = `${file}.${crypto.randomUUID()}`;
    try {
      try {
        writeFileSync(draft, Buffer.concat([header, ...parts, header, ...parts]), { mode: 0o600 });
        renameSync(draft, file);
      } catch {
        rmSync(draft, { force: true });
      }
    } catch {
      // The next run does the work again.
    }
  }

  #fileOf(slot: string): string {
    return `${this.#folder}${sep}${COPY}-${nameFor(slot)}`;
  }
}

/** The first half of a file, if the second is the same. */
function readDoubled(file: string): Buffer | undefined {
  const fd = openSync(file, 'r');
  try {
    const half = Buffer.allocUnsafe(fstatSync(fd).size >> 1);
    if (readSync(fd, half, 0, half.length, null) < half.length) return undefined;
    for (let at = 0; at < half.length; at += window.length) {
      const length = readSync(fd, window, 0, window.length, null);
      if (!window.subarray(0, length).equals(half.subarray(at, at + window.length)))
        return undefined;
    }
    return half;
  } finally {
    closeSync(fd);
  }
}

/** A weak hash will do: slots that share a name only displace each other. */
function nameFor(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(16);
}

function openPrivateFolder(): string | undefined {
  try {
    const { TYPEQOM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
    const folder = resolve(
      TYPEQOM_CACHE_DIR ||
        join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'typeqom'),
    );
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // Entries are run as code, so nobody else may be able to write them.
    const { uid, mode } = statSync(folder);
    const isPrivate = !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
    return isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}
