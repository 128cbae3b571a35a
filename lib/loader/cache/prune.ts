import { closeSync, lstatSync, openSync, readSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, replaceFile } from './folder';

const HOUR_MS = 60 * 60 * 1000;
const MAX_AGE_MS = 30 * 24 * HOUR_MS;
const MAX_BYTES = 128 * 1024 * 1024;
/** Even a tiny file takes up a block of the disk. */
const BLOCK_BYTES = 4096;

/** The name of an entry, or of a draft that a killed process left behind. */
const ENTRY_NAME = /^entry-[\da-f]{32}(\.[\da-f-]{36})?$/;
/** Release 0.1.0 used names that a user's file could have too, so the first bytes must confirm. */
const OLD_ENTRY_NAME = /^[\da-f]{1,8}-[\da-f]{1,8}(\.[\da-f-]{36})?$/;
const OLD_ENTRY_START = /^\["(code|tsconfig|owner|bundle|v8) /;

/**
 * Deletes the entries that are too old, and the least recently used of those that exceed the size
 * limit. It looks at most once an hour. No lock is needed, because a process that loses an entry
 * only compiles that file again.
 */
export function pruneIfDue(folder: string): void {
  const now = Date.now();
  const marker = join(folder, 'typeqom-last-pruned');
  const lastPruned = attempt(() => lstatSync(marker).mtimeMs) ?? 0;
  // A marker from the future means that the clock has been set back.
  if (Math.abs(now - lastPruned) < HOUR_MS) return;
  replaceFile(marker, '');

  const entries = (attempt(() => readdirSync(folder)) ?? [])
    .flatMap((name) => attempt(() => findEntry(folder, name)) ?? [])
    .sort((one, other) => other.lastUsed - one.lastUsed);
  let total = 0;
  for (const { file, lastUsed, bytes } of entries) {
    total += bytes;
    if (total > MAX_BYTES || now - lastUsed > MAX_AGE_MS) attempt(() => rmSync(file));
  }
}

interface Entry {
  readonly file: string;
  readonly lastUsed: number;
  readonly bytes: number;
}

/** The user may have chosen a folder that holds other files too. Those give `undefined`. */
function findEntry(folder: string, name: string): Entry | undefined {
  const file = join(folder, name);
  const stats = lstatSync(file);
  if (!stats.isFile()) return undefined;
  const isOurs =
    ENTRY_NAME.test(name) || (OLD_ENTRY_NAME.test(name) && OLD_ENTRY_START.test(readStart(file)));
  const bytes = Math.max(stats.size, BLOCK_BYTES);
  return isOurs ? { file, lastUsed: stats.mtimeMs, bytes } : undefined;
}

function readStart(file: string): string {
  const start = Buffer.alloc(16);
  const descriptor = openSync(file, 'r');
  try {
    return start.toString('utf8', 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
  }
}
