import type { Named } from './chip';
import { nameOf, textOf, withoutPlaceholder, type Element } from '../xml/element';
import type { Findings } from '../xml/diagnostics';
import { LIMITS } from '../xml/limits';
import { numberOf } from '../xml/numbers';

/** How an element repeats. */
export interface Dim {
  /** What stands for `%s` in each item's name. */
  readonly indexes: readonly string[];
  readonly increment: number | undefined;
  /** Whether its items are numbered from 0 under one name, and not each named. */
  readonly isArray: boolean;
}

export function readDim(element: Element, findings: Findings): Dim | undefined {
  const name = nameOf(element);
  const hasPlaceholder = name.includes('%s');
  // A plain name that derives from an array means one item.
  if (!hasPlaceholder && !element.settings.has('dim')) return undefined;
  const stated = numberOf(element, 'dim', findings);
  const listed = listedIndexes(element, findings);
  const count = stated ?? listed?.length;
  if (count === undefined) {
    findings.warn(element, 'svd-dim', "has '%s' in its name, but no dim. It is read as one item.");
    return undefined;
  }
  findings.checkLimit(element, count, LIMITS.dim, 'for dim');
  if (count === 0) findings.warn(element, 'svd-dim', 'has a dim of 0. It is left out.');
  const isListed = listed !== undefined && listed.length >= count;
  if (listed && listed.length !== count && count > 0) {
    const outcome = isListed ? 'The rest are ignored' : 'Its items are numbered from 0';
    const predicate = `has a dim of ${count}, but ${listed.length} in its dimIndex. ${outcome}.`;
    findings.warn(element, 'svd-dim', predicate);
  }
  const indexes = isListed
    ? listed.slice(0, count)
    : Array.from({ length: count }, (_, i) => `${i}`);
  const isNumbered = indexes.every((index, i) => index === `${i}`);
  return {
    indexes,
    increment: numberOf(element, 'dimIncrement', findings),
    isArray: isNumbered && (name.endsWith('[%s]') || !hasPlaceholder),
  };
}

/** The name and description of one item of a list, or else of the element as a whole. */
export function labelOf(element: Element, index?: string): Named {
  const { line } = element;
  const name = nameOf(element);
  const description = (textOf(element, 'description') ?? '').replaceAll('%s', () => index ?? 'n');
  if (index === undefined) return { name: withoutPlaceholder(name), description, line };
  const own = name.includes('%s') ? name.replace(/\[%s\]|%s/g, () => index) : name + index;
  return { name: own, description, line };
}

/** Reads `A,B,C`, `0-3`, `A-D`, and any mix of them. */
function listedIndexes(element: Element, findings: Findings): string[] | undefined {
  const text = textOf(element, 'dimIndex');
  if (text === undefined) return undefined;
  const indexes: string[] = [];
  for (const part of text.split(',').map((one) => one.trim())) {
    findings.checkLimit(element, part.length, LIMITS.nameLength, 'characters in a name');
    const range = /^(\d+) ?- ?(\d+)$/.exec(part) ?? /^([a-z]) ?- ?([a-z])$/i.exec(part);
    if (!range) {
      if (part) indexes.push(part);
      continue;
    }
    const isNumeric = /\d/.test(part);
    const valueOf = (end: string): number => (isNumeric ? Number(end) : end.charCodeAt(0));
    const [first, last] = [valueOf(range[1]!), valueOf(range[2]!)];
    const count = Math.abs(last - first) + 1;
    findings.checkLimit(element, indexes.length + count, LIMITS.dim, 'for dim');
    for (let step = 0; step < count; step++) {
      const value = first + step * Math.sign(last - first);
      indexes.push(isNumeric ? `${value}` : String.fromCharCode(value));
    }
  }
  return indexes;
}
