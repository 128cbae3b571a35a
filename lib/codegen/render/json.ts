import type { Manifest } from '../manifest/format';
import { LINE_WIDTH } from './escape';

/** The text of `qom-manifest.json`. */
export function renderManifest(manifest: Manifest): string {
  return `${json({ generator: 'typeqom', ...manifest }, '', 0)}\n`;
}

/** Lays out JSON as Prettier would. `taken` is the width of the key and comma on the same line. */
function json(value: unknown, indent: string, taken: number): string {
  if (typeof value !== 'object' || value === null) return scalar(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    const flat = flatArray(value);
    if (flat !== undefined && indent.length + taken + flat.length <= LINE_WIDTH) return flat;
    const items = value.map((item, index) => json(item, inner, index < value.length - 1 ? 1 : 0));
    const areNumbers = value.every((item) => typeof item === 'number');
    return `[\n${inner}${(areNumbers ? fill(items, inner) : items).join(`,\n${inner}`)}\n${indent}]`;
  }
  const entries = Object.entries(value).filter(([, member]) => member !== undefined);
  const members = entries.map(([key, member], index) => {
    const head = `${scalar(key)}: `;
    return inner + head + json(member, inner, head.length + (index < entries.length - 1 ? 1 : 0));
  });
  return members.length === 0 ? '{}' : `{\n${members.join(',\n')}\n${indent}}`;
}

function scalar(value: unknown): string {
  return JSON.stringify(value).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
}

/** The array on one line, unless it holds an object or is a matrix. */
function flatArray(items: readonly unknown[]): string | undefined {
  const isMatrix = items.length > 1 && items.every((row) => Array.isArray(row) && row.length > 1);
  const texts = items.map((item) => {
    if (Array.isArray(item)) return flatArray(item);
    return typeof item === 'object' ? undefined : scalar(item);
  });
  return isMatrix || texts.includes(undefined) ? undefined : `[${texts.join(', ')}]`;
}

/** Packs as many items on each line as fit, as Prettier does with numbers. */
function fill(items: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  items.forEach((item, index) => {
    const joined = `${lines.at(-1)}, ${item}`;
    const width = indent.length + joined.length + (index < items.length - 1 ? 1 : 0);
    if (index > 0 && width <= LINE_WIDTH) lines[lines.length - 1] = joined;
    else lines.push(item);
  });
  return lines;
}
