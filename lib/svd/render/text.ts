import { GENERATED_NOTICE } from '../../codegen/output/notice';
import { LINE_WIDTH, docComment, literal } from '../../codegen/render/escape';

/** Joins blocks of lines into a file, under the notice that marks it as generated. */
export function fileText(blocks: readonly (readonly string[])[]): string {
  return `// ${GENERATED_NOTICE}\n${paragraphs(blocks)}\n`;
}

export function paragraphs(blocks: readonly (readonly string[])[]): string {
  return blocks
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** Writes a doc comment, wrapped to the line width. Empty text gives no lines. */
export function comment(text: string, indent: string): string[] {
  const width = LINE_WIDTH - indent.length - '/**  */'.length;
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > width) {
    let end = text.lastIndexOf(' ', start + width);
    if (end <= start) end = text.indexOf(' ', start + width);
    if (end < 0) break;
    lines.push(text.slice(start, end));
    start = end + 1;
  }
  lines.push(text.slice(start));
  return docComment(lines.join('\n'), indent);
}

/** Writes items between `open` and `close`: on one line if they fit, or else one to a line. */
export function list(
  indent: string,
  open: string,
  items: readonly string[],
  close: string,
): string {
  const gap = open.endsWith('{') ? ' ' : '';
  const line = indent + open + gap + items.join(', ') + gap + close;
  if (line.length <= LINE_WIDTH) return line;
  return [indent + open, ...items.map((item) => `${indent}  ${item},`), indent + close].join('\n');
}

/** Puts a decorator and its member, both already indented, on one line if they fit. */
export function decorated(decorator: string, member: string): string {
  const line = `${decorator} ${member.trimStart()}`;
  return line.length <= LINE_WIDTH ? line : `${decorator}\n${member}`;
}

export function importOf(names: Iterable<string>, from: string): string {
  return list('', 'import {', [...names].sort(), `} from ${literal(from)};`);
}

/** Writes an exported class with its doc comment and its `@qomType` decorator. */
export function qomClass(name: string, description: string, head: string, body: string): string[] {
  const decorator = qomTypeOf(name, description);
  return [...comment(description, ''), decorator, `export class ${head} {\n${body}\n}`];
}

function qomTypeOf(name: string, description: string): string {
  const open = `@qomType(${literal(name)}`;
  if (!description) return `${open})`;
  const line = `${open}, { description: ${literal(description)} })`;
  if (line.length <= LINE_WIDTH) return line;
  const option = `  description: ${literal(description)},`;
  const broken = option.length > LINE_WIDTH ? option.replace(': ', ':\n    ') : option;
  return `${open}, {\n${broken}\n})`;
}

/** Writes a literal such as `0x4000_1000`, as a bigint if it is for a register of over 32 bits. */
export function hexOf(value: number | bigint, bits: number = 32): string {
  const digits = value.toString(16);
  return `0x${digits.length > 4 ? digits.replace(/\B(?=(.{4})+$)/g, '_') : digits}${bits > 32 ? 'n' : ''}`;
}
