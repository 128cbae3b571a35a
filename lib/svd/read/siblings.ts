import { elementName, textOf, type Element } from '../xml/element';
import type { Report } from '../xml/report';
import type { Named } from './chip';

/** Something that was read, with the element that it came from. */
export interface Sourced<T extends Named> {
  readonly item: T;
  readonly element: Element;
}

/** Whether the name only fills a gap, as `RESERVED`, `Reserved2` and `reserved_7_4` do. */
export function isReserved(name: string): boolean {
  return /^_*reserved[\d_]*$/i.test(name);
}

export function hasName(element: Element, report: Report): boolean {
  if (elementName(element)) return true;
  report.warn(element, 'svd-incomplete', 'has no name. It is left out.');
  return false;
}

/** Makes a key that is equal for two things which differ only in descriptions and line numbers. */
export function layoutKey(value: unknown): string {
  return JSON.stringify(value, (key, part: unknown) => {
    if (key === 'description' || key === 'line' || key === 'typeName') return undefined;
    return typeof part === 'bigint' ? `${part}` : part;
  });
}

/** Makes sibling names unique: an exact repeat is dropped, and any other namesake is renamed. */
export function distinct<T extends Named>(
  entries: readonly Sourced<T>[],
  report: Report,
): Sourced<T>[] {
  const taken = new Set(entries.map(({ item }) => item.name));
  if (taken.size === entries.length) return [...entries];
  const seen = new Map<string, { first: T; layouts?: Set<string>; suffix: number }>();
  return entries.flatMap(({ item, element }) => {
    const earlier = seen.get(item.name);
    if (!earlier) {
      seen.set(item.name, { first: item, suffix: 1 });
      return [{ item, element }];
    }
    const group = textOf(element, 'alternateGroup');
    // Alternate groups, reserved gaps, and values for reading and writing may rightly share names.
    const isExpected =
      group !== undefined || element.tag === 'enumeratedValue' || isReserved(item.name);
    const warn = (complaint: string): void => {
      if (!isExpected) report.warn(element, 'svd-duplicate', complaint);
    };
    const layouts = (earlier.layouts ??= new Set([layoutKey(earlier.first)]));
    const layout = layoutKey(item);
    if (layouts.has(layout)) {
      warn('repeats an earlier one. It is left out.');
      return [];
    }
    layouts.add(layout);
    let name = group === undefined ? item.name : `${item.name}_${group}`;
    while (taken.has(name)) name = `${item.name}_${++earlier.suffix}`;
    taken.add(name);
    warn(`has the name of an earlier one. It becomes ${name}.`);
    return [{ item: { ...item, name }, element }];
  });
}
