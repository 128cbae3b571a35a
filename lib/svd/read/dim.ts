import { elementName, textOf, withoutPlaceholder, type Element } from '../xml/element';
import { numberOf } from '../xml/numbers';
import { LIMITS, type Report } from '../xml/report';
import type { Named } from './chip';

/** SVD's `dim` repeats an element, as an array (`CH[%s]`) or as a list of names (`PORT%s`). */
export interface Dim {
  /** What stands for `%s` in each item's name. */
  readonly indexes: readonly string[];
  readonly increment: number | undefined;
  /** An array becomes one member with a count. A list becomes a member for each name. */
  readonly isArray: boolean;
}

export function readDim(element: Element, report: Report): Dim | undefined {
  const name = elementName(element);
  const hasPlaceholder = name.includes('%s');
  // An element that derives from an array, but has no `%s` and no `dim` itself, is a single item.
  if (!hasPlaceholder && !element.settings.has('dim')) return undefined;
  const stated = numberOf(element, 'dim', report);
  const listed = listedIndexes(element, report);
  const count = stated ?? listed?.length;
  if (count === undefined) {
    report.warn(element, 'svd-dim', "has '%s' in its name, but no dim. It is read as one item.");
    return undefined;
  }
  report.checkLimit(element, count, LIMITS.dim, 'for dim');
  if (count === 0) report.warn(element, 'svd-dim', 'has a dim of 0. It is left out.');
  const isListed = listed !== undefined && listed.length >= count;
  if (listed && listed.length !== count && count > 0) {
    const outcome = isListed ? 'The rest are ignored' : 'Its items are numbered from 0';
    const complaint = `has a dim of ${count}, but ${listed.length} in its dimIndex. ${outcome}.`;
    report.warn(element, 'svd-dim', complaint);
  }
  const indexes = isListed
    ? listed.slice(0, count)
    : Array.from({ length: count }, (_, i) => `${i}`);
  const isNumbered = indexes.every((index, i) => index === `${i}`);
  return {
    indexes,
    increment: numberOf(element, 'dimIncrement', report),
    isArray: isNumbered && (name.endsWith('[%s]') || !hasPlaceholder),
  };
}

/** Gives the name, description and line of the list's item `index`, or of the whole element. */
export function dimLabel(element: Element, index?: string): Named {
  const { line } = element;
  const name = elementName(element);
  const description = (textOf(element, 'description') ?? '').replaceAll('%s', () => index ?? 'n');
  if (index === undefined) return { name: withoutPlaceholder(name), description, line };
  const own = name.includes('%s') ? name.replace(/\[%s\]|%s/g, () => index) : name + index;
  return { name: own, description, line };
}

/** Expands `dimIndex`, which is written as `A,B,C`, `0-3`, `A-D` or any mix of them. */
function listedIndexes(element: Element, report: Report): string[] | undefined {
  const text = textOf(element, 'dimIndex');
  if (text === undefined) return undefined;
  const indexes: string[] = [];
  for (const part of text.split(',').map((one) => one.trim())) {
    report.checkLimit(element, part.length, LIMITS.nameLength, 'characters in a name');
    const range = /^(\d+) ?- ?(\d+)$/.exec(part) ?? /^([a-z]) ?- ?([a-z])$/i.exec(part);
    if (!range) {
      if (part) indexes.push(part);
      continue;
    }
    const isNumeric = /\d/.test(part);
    const valueOf = (end: string): number => (isNumeric ? Number(end) : end.charCodeAt(0));
    const [first, last] = [valueOf(range[1]!), valueOf(range[2]!)];
    const count = Math.abs(last - first) + 1;
    report.checkLimit(element, indexes.length + count, LIMITS.dim, 'for dim');
    for (let step = 0; step < count; step++) {
      const value = first + step * Math.sign(last - first);
      indexes.push(isNumeric ? `${value}` : String.fromCharCode(value));
    }
  }
  return indexes;
}
