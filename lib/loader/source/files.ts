import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { QomError } from '../../base/error';
import { formatLocation } from './location';

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    // The path leads through a file, or has a name that the system refuses.
    return false;
  }
}

/** A text that changes with the file. It uses ctime, since npm gives every file the same mtime. */
export function stampOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : 'absent';
  } catch {
    return 'unreadable';
  }
}

/** The nearest file called `name`, in `folder` or above it. */
export function findUp(name: string, folder: string): string | undefined {
  const candidate = join(folder, name);
  if (isFile(candidate)) return candidate;
  return dirname(folder) === folder ? undefined : findUp(name, dirname(folder));
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and refuses any other encoding. */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const encoding = detectEncoding(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  const damage = text.indexOf('\uFFFD');
  if (damage >= 0 && !isWellFormed(bytes, encoding)) throw badEncoding(file, text, damage);
  if (text.startsWith('\0') || text[1] === '\0') throw badEncoding(file, text, 0);
  return text;
}

export function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (cause) {
    const message = `Cannot read ${formatLocation(file)}: ${(cause as Error).message}`;
    throw new QomError('unreadable-file', message, { cause });
  }
}

export function detectEncoding([first, second]: Uint8Array): string {
  // Code starts with an ASCII character, so unmarked UTF-16 shows in a zero byte.
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

export function isWellFormed(bytes: Uint8Array, encoding: string): boolean {
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function badEncoding(file: string, text: string, offset: number): QomError {
  const before = text.slice(0, offset);
  const position = { line: before.split('\n').length, column: offset - before.lastIndexOf('\n') };
  return new QomError(
    'unreadable-file',
    `${formatLocation(file, position)}: This is not UTF-8 or UTF-16 text. Save the file as UTF-8.`,
  );
}
