import { lowBits } from '../../hardware/registers/bits/access-words';
import { childElements, elementName, type Element } from '../xml/element';
import { bigintOf, numberOf, parseNumber } from '../xml/numbers';
import type { Report } from '../xml/report';
import { accessWords, readAccess, type AccessSettings } from './access';
import type { Field, NamedValue } from './chip';
import { dimLabel, readDim } from './dim';
import { distinct, hasName, isReserved, type Sourced } from './siblings';

type Range = Pick<Field, 'lsb' | 'msb'>;

/** Reads a register's fields. Some may lie beyond its width, which `fitFields` corrects. */
export function readFields(
  register: Element,
  outer: AccessSettings,
  report: Report,
): Sourced<Field>[] {
  const entries: Sourced<Field>[] = [];
  for (const element of childElements(register)) {
    if (element.tag !== 'field' || !hasName(element, report)) continue;
    const range = rangeOf(element, report);
    if (!range) {
      report.warn(element, 'svd-incomplete', 'has no bits. It is left out.');
      continue;
    }
    const before = report.definitions;
    const width = range.msb - range.lsb + 1;
    const access = accessWords(readAccess(element, outer, report));
    const values = readValues(element, width, report);
    const dim = readDim(element, report);
    const indexes = dim?.indexes ?? [undefined];
    const each = report.definitions - before;
    report.addDefinitions(element, (each + 1) * indexes.length - each);
    indexes.forEach((index, i) => {
      const lsb = range.lsb + i * (dim?.increment || width);
      // A chip has many thousands of fields and values, and a spread here is slower.
      const { name, description, line } = dimLabel(element, index);
      const item = { name, description, line, lsb, msb: lsb + width - 1, access, values };
      entries.push({ item, element });
    });
  }
  if (!register.base) return entries;
  // In a derived register, an inherited field is dropped if one of its own overlaps it.
  const own = entries.filter(({ element }) => element.parent === register);
  return entries.filter(
    ({ item, element }) =>
      element.parent === register ||
      !own.some(({ item: { lsb, msb } }) => lsb <= item.msb && item.lsb <= msb),
  );
}

/** Leaves out reserved fields, and cuts the others to a register of `bits` bits. */
export function fitFields(
  entries: readonly Sourced<Field>[],
  bits: number,
  report: Report,
): Field[] {
  const fitting = entries.flatMap((entry) => {
    const { item, element } = entry;
    if (isReserved(item.name)) return [];
    if (item.msb < bits) return [entry];
    const cut = sliceField(item, 0, bits);
    const outcome = cut ? 'It is cut to fit' : 'It is left out';
    const complaint = `goes beyond the ${bits} bits of its register. ${outcome}.`;
    report.warn(element, 'svd-width', complaint);
    return cut ? [{ item: cut, element }] : [];
  });
  return distinct(fitting, report).map(({ item }) => item);
}

/** Cuts a field to the `bits` bits that begin at bit `start`, which becomes bit 0. */
export function sliceField(field: Field, start: number, bits: number): Field | undefined {
  const lsb = Math.max(field.lsb - start, 0);
  const msb = Math.min(field.msb - start, bits - 1);
  if (lsb > msb) return undefined;
  const largest = field.lsb < start ? -1n : lowBits(msb - lsb + 1);
  return { ...field, lsb, msb, values: field.values.filter(({ value }) => value <= largest) };
}

/** Applies the reset values that some vendors give to fields, though SVD has no such setting. */
export function withFieldResets(
  resetValue: bigint,
  entries: readonly Sourced<Field>[],
  bits: number,
  report: Report,
): bigint {
  return entries.reduce((whole, { item: { lsb, msb }, element }) => {
    const value = bigintOf(element, 'resetValue', report);
    if (value === undefined || lsb >= bits) return whole;
    const mask = lowBits(Math.min(msb + 1, bits) - lsb) << BigInt(lsb);
    return (whole & ~mask) | ((value << BigInt(lsb)) & mask);
  }, resetValue);
}

/** Reads `bitRange`, `lsb` and `msb`, or `bitOffset` and `bitWidth`. A base supplies the rest. */
function rangeOf(field: Element, report: Report): Range | undefined {
  const { settings, base } = field;
  const own = (setting: string): number | undefined =>
    settings.has(setting) ? numberOf(field, setting, report) : undefined;
  const ends = settings
    .get('bitRange')
    ?.replace(/[[\] ]/g, '')
    .split(/:|\.\.|-/, 3)
    .map(parseNumber);
  const inherited = base && rangeOf(base, report);
  const lsb = ends ? Number(ends.at(-1)) : (own('lsb') ?? own('bitOffset') ?? inherited?.lsb);
  if (lsb === undefined) return undefined;
  const width = own('bitWidth') ?? (inherited ? inherited.msb - inherited.lsb + 1 : 1);
  const msb = ends ? Number(ends[0]) : (own('msb') ?? (width > 0 ? lsb + width - 1 : NaN));
  if (!Number.isSafeInteger(lsb) || !Number.isSafeInteger(msb)) return undefined;
  if (lsb <= msb) return { lsb, msb };
  report.warn(field, 'svd-width', 'has its lowest bit above its highest. They are swapped.');
  return { lsb: msb, msb: lsb };
}

/** Reads a field's named values. Separate lists for reading and for writing are merged. */
function readValues(field: Element, width: number, report: Report): NamedValue[] {
  const entries: Sourced<NamedValue>[] = [];
  for (const enumeration of childElements(field)) {
    if (enumeration.tag !== 'enumeratedValues') continue;
    const elements = childElements(enumeration);
    report.addDefinitions(field, elements.length);
    for (const element of elements) {
      // One with `isDefault` has no value: it stands for all the others.
      const value = bigintOf(element, 'value', report);
      if (value === undefined || !elementName(element) || isReserved(elementName(element)))
        continue;
      if (value >> BigInt(width) === 0n) {
        const { name, description, line } = dimLabel(element);
        entries.push({ item: { name, description, line, value }, element });
      } else {
        report.warn(field, 'svd-width', 'names values that it cannot hold. They are left out.');
      }
    }
  }
  return distinct(entries, report).map(({ item }) => item);
}
