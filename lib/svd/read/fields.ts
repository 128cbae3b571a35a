import { lowBits } from '../../hardware/registers/bits/access-words';
import type { Field, NamedValue } from './chip';
import { childrenOf, nameOf, type Element } from '../xml/element';
import type { Findings } from '../xml/diagnostics';
import { accessWords, readAccess, type AccessSettings } from './access';
import { labelOf, readDim } from './dim';
import { bigintOf, numberOf, parseNumber } from '../xml/numbers';
import { distinct, hasName, isReserved, type Entry } from './siblings';

interface Range {
  readonly lsb: number;
  readonly msb: number;
}

/** The fields of a register, as the file places them: some may not fit. */
export function readFields(
  register: Element,
  outer: AccessSettings,
  findings: Findings,
): Entry<Field>[] {
  const entries: Entry<Field>[] = [];
  for (const element of childrenOf(register)) {
    if (element.tag !== 'field' || !hasName(element, findings)) continue;
    const range = rangeOf(element, findings);
    if (!range) {
      findings.warn(element, 'svd-incomplete', 'has no bits. It is left out.');
      continue;
    }
    const before = findings.definitions;
    const width = range.msb - range.lsb + 1;
    const access = accessWords(readAccess(element, outer, findings));
    const values = readValues(element, width, findings);
    const dim = readDim(element, findings);
    const indexes = dim?.indexes ?? [undefined];
    const each = findings.definitions - before;
    findings.addDefinitions(element, (each + 1) * indexes.length - each);
    indexes.forEach((index, i) => {
      const lsb = range.lsb + i * (dim?.increment || width);
      const { name, description, line } = labelOf(element, index);
      const item = { name, description, line, lsb, msb: lsb + width - 1, access, values };
      entries.push({ item, element });
    });
  }
  if (!register.base) return entries;
  // A derived register's own fields displace the inherited ones at their bits.
  const own = entries.filter(({ element }) => element.parent === register);
  return entries.filter(
    ({ item, element }) =>
      element.parent === register ||
      !own.some(({ item: { lsb, msb } }) => lsb <= item.msb && item.lsb <= msb),
  );
}

/** Leaves out reserved fields, and cuts the others to a register of `bits` bits. */
export function fitFields(
  entries: readonly Entry<Field>[],
  bits: number,
  findings: Findings,
): Field[] {
  const fitting = entries.flatMap((entry) => {
    const { item, element } = entry;
    if (isReserved(item.name)) return [];
    if (item.msb < bits) return [entry];
    const cut = sliceField(item, 0, bits);
    const outcome = cut ? 'It is cut to fit' : 'It is left out';
    findings.warn(
      element,
      'svd-width',
      `goes beyond the ${bits} bits of its register. ${outcome}.`,
    );
    return cut ? [{ item: cut, element }] : [];
  });
  return distinct(fitting, findings).map(({ item }) => item);
}

/** The part of a field within the `bits` bits from `start`, placed from there. */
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
  entries: readonly Entry<Field>[],
  bits: number,
  findings: Findings,
): bigint {
  return entries.reduce((whole, { item: { lsb, msb }, element }) => {
    const value = bigintOf(element, 'resetValue', findings);
    if (value === undefined || lsb >= bits) return whole;
    const mask = lowBits(Math.min(msb + 1, bits) - lsb) << BigInt(lsb);
    return (whole & ~mask) | ((value << BigInt(lsb)) & mask);
  }, resetValue);
}

/** A derived field may move and keep its width, in any of the three notations. */
function rangeOf(field: Element, findings: Findings): Range | undefined {
  const { settings, base } = field;
  const own = (setting: string): number | undefined =>
    settings.has(setting) ? numberOf(field, setting, findings) : undefined;
  const ends = settings
    .get('bitRange')
    ?.replace(/[[\] ]/g, '')
    .split(/:|\.\.|-/, 3)
    .map(parseNumber);
  const inherited = base && rangeOf(base, findings);
  const lsb = ends ? Number(ends.at(-1)) : (own('lsb') ?? own('bitOffset') ?? inherited?.lsb);
  if (lsb === undefined) return undefined;
  const width = own('bitWidth') ?? (inherited ? inherited.msb - inherited.lsb + 1 : 1);
  const msb = ends ? Number(ends[0]) : (own('msb') ?? (width > 0 ? lsb + width - 1 : NaN));
  if (!Number.isSafeInteger(lsb) || !Number.isSafeInteger(msb)) return undefined;
  if (lsb <= msb) return { lsb, msb };
  findings.warn(field, 'svd-width', 'has its lowest bit above its highest. They are swapped.');
  return { lsb: msb, msb: lsb };
}

/** The enumerations for reading and for writing, as one. */
function readValues(field: Element, width: number, findings: Findings): NamedValue[] {
  const entries: Entry<NamedValue>[] = [];
  for (const enumeration of childrenOf(field)) {
    if (enumeration.tag !== 'enumeratedValues') continue;
    const elements = childrenOf(enumeration);
    findings.addDefinitions(field, elements.length);
    for (const element of elements) {
      // One with `isDefault` has no value: it stands for all the others.
      const value = bigintOf(element, 'value', findings);
      if (value === undefined || !nameOf(element) || isReserved(nameOf(element))) continue;
      if (value >> BigInt(width) === 0n) {
        const { name, description, line } = labelOf(element);
        entries.push({ item: { name, description, line, value }, element });
      } else
        findings.warn(field, 'svd-width', 'names values that it cannot hold. They are left out.');
    }
  }
  return distinct(entries, findings).map(({ item }) => item);
}
