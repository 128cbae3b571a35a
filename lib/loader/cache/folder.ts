import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** The cache only saves time, so a step that fails gives `undefined` and the run goes on. */
export function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** Finds or makes the cache folder. The result is `undefined` if it cannot be used safely. */
export function openCacheFolder(): string | undefined {
  return attempt(() => {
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
  });
}

/** Writes a draft and renames it, so that another process never reads half a file. */
export function replaceFile(file: string, text: string): void {
  const draft = `${file}.${randomUUID()}`;
  try {
    writeFileSync(draft, text, { mode: 0o600 });
    renameSync(draft, file);
  } catch {
    attempt(() => rmSync(draft, { force: true }));
  }
}
