// Puts users' text into TypeScript, Markdown and Mermaid so that it stays text and is never syntax.

import { unicodeEscape } from '../../base/escape';

/** Generated code is wrapped at this column, as Prettier would wrap it. */
export const LINE_WIDTH = 100;

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

/** A TypeScript string literal, in the quotes that need fewer escapes. */
export function literal(text: string): string {
  const mark = text.split("'").length > text.split('"').length ? '"' : "'";
  const escaped = text
    .replaceAll('\\', '\\\\')
    .replaceAll(mark, `\\${mark}`)
    .replace(/[\p{Cc}\p{Cs}\u2028\u2029]/gu, unicodeEscape);
  return mark + escaped + mark;
}

/** The key of a member of a TypeScript type. */
export function memberKey(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** The lines of a doc comment, in which the text can neither end it nor act as a tag. */
export function docComment(text: string | undefined, indent: string): string[] {
  if (!text?.trim()) return [];
  const lines = text.trim().replaceAll('*/', '*\\/').replaceAll('@', '\\@').split(LINE_BREAK);
  if (lines.length === 1) return [`${indent}/** ${lines[0]} */`];
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`];
}

/** Markdown that shows the text as it is, in a paragraph, a heading or a table's cell. */
export function markdownText(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .replace(/[\\`*[\]|~$]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])|^[#+=-]/g, '\\$&')
    .replace(/^(\d+)([.)])(?= |$)/, '$1\\$2')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');
}

/** A quoted Mermaid label. Mermaid reads `#N;` as the character with that code. */
export function mermaidLabel(text: string): string {
  return `"${text.replace(/[^A-Za-z\d .,-]/gu, (character) => `#${character.codePointAt(0)};`)}"`;
}

/** A table with aligned columns, in a list of its own that is empty if there are no rows. */
export function markdownTable(head: readonly string[], body: readonly string[][]): string[] {
  if (body.length === 0) return [];
  const rows = body.map((row) => row.map(markdownText));
  const widths = head.map((title, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]!.length), title.length),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column]!)).join(' | ')} |`;
  return [[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')];
}
