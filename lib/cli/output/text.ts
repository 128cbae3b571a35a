import type { Writable } from 'node:stream';
import { escapeText } from '../../base/escape';
import { print } from './print';

/** Escapes control characters, but keeps line breaks. */
export function escapeLines(text: string): string {
  return text.split('\n').map(escapeText).join('\n');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function printLines(lines: readonly string[], output: Writable = process.stdout): void {
  print(output, lines.map((line) => `${escapeText(line)}\n`).join(''));
}

/** Aligns rows under their headings, and leaves out columns that are empty. */
export function formatTable(headings: readonly string[], rows: readonly string[][]): string[] {
  const table = [headings, ...rows].map((row) => row.map(escapeText));
  const columns = [...headings.keys()]
    .filter((index) => rows.some((row) => row[index]))
    .map((index) => ({
      index,
      width: table.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0),
    }));
  return table.map((row) =>
    columns
      .map(({ index, width }) => (row[index] ?? '').padEnd(width))
      .join('  ')
      .trimEnd(),
  );
}
