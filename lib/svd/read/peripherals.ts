import { groupBy } from '../../base/group-by';
import { MAX_OFFSET } from '../../hardware/registers/layout/register-info';
import { textOf, type Element } from '../xml/element';
import { numberOf } from '../xml/numbers';
import { LIMITS, type Report } from '../xml/report';
import type { Interrupt, Member, Peripheral, PeripheralType } from './chip';
import { dimLabel, readDim } from './dim';
import { countRegisters, enter, extentOf, readMembers, type Context } from './members';
import { distinct, hasName, layoutKey, type Sourced } from './siblings';

const MAX_INTERRUPT = 65535;
const INHERITED_SETTINGS = ['size', 'resetValue', 'access', 'modifiedWriteValues', 'readAction'];

/** A peripheral without its type, which can be named only once all that share it are known. */
type Draft = Omit<Peripheral, 'type'> & { readonly members: readonly Member[] };

export function readPeripherals(device: Element, context: Context): Sourced<Peripheral>[] {
  const { report } = context;
  const membersOf = layoutReader(context);
  const drafts: Sourced<Draft>[] = [];
  let registers = 0;
  for (const element of device.children) {
    if (element.tag !== 'peripheral' || !hasName(element, report)) continue;
    const members = membersOf(element);
    const items = readPeripheral(element, members, report);
    registers += countRegisters(members) * items.length;
    report.checkLimit(element, registers, LIMITS.registers, 'registers in a chip');
    report.checkLimit(element, drafts.length + items.length, LIMITS.peripherals, 'peripherals');
    for (const item of items) drafts.push({ item, element });
  }
  return withTypes(distinct(drafts, report));
}

/** Makes a reader of members that returns one shared array for peripherals with equal layouts. */
function layoutReader(context: Context): (peripheral: Element) => readonly Member[] {
  const byElement = new Map<Element, readonly Member[]>();
  const byKey = new Map<string, readonly Member[]>();
  return function membersOf(element) {
    const { base, children, settings } = element;
    const changesLayout =
      children.some(({ tag }) => tag === 'register' || tag === 'cluster') ||
      INHERITED_SETTINGS.some((setting) => settings.has(setting));
    if (base && !changesLayout) return membersOf(base);
    let members = byElement.get(element);
    if (members) return members;
    members = readMembers(element, enter(element, context));
    // Having no registers does not make two peripherals alike.
    if (members.length > 0) {
      const key = layoutKey(members);
      byKey.set(key, (members = byKey.get(key) ?? members));
    }
    byElement.set(element, members);
    return members;
  };
}

function readPeripheral(element: Element, members: readonly Member[], report: Report): Draft[] {
  const base = numberOf(element, 'baseAddress', report);
  if (base === undefined) {
    report.warn(element, 'svd-incomplete', 'has no baseAddress. It is left out.');
    return [];
  }
  const size = Math.max(1, extentOf(members), blocksEnd(element, base, report));
  const dim = readDim(element, report);
  const indexes = dim?.indexes ?? [undefined];
  const stride = dim?.increment ?? size;
  if (!Number.isSafeInteger(base + (indexes.length - 1) * stride + size)) {
    report.warn(element, 'svd-number', 'lies above the address 2 ** 53. It is left out.');
    return [];
  }
  const interrupts = readInterrupts(element, report);
  const alternate = element.settings.get('alternatePeripheral');
  return indexes.map((index, i) => ({
    ...dimLabel(element, index),
    base: base + i * stride,
    size,
    interrupts,
    alternate,
    members,
  }));
}

/** Gives the offset at which the peripheral's last `<addressBlock>` ends. */
function blocksEnd(peripheral: Element, base: number, report: Report): number {
  const blocks = peripheral.children.filter(({ tag }) => tag === 'addressBlock');
  if (blocks.length === 0) return peripheral.base ? blocksEnd(peripheral.base, base, report) : 0;
  return blocks.reduce((last, block) => {
    const offset = numberOf(block, 'offset', report) ?? 0;
    // Some files repeat the base address as the offset.
    const end = (offset === base ? 0 : offset) + (numberOf(block, 'size', report) ?? 0);
    return Math.max(last, Math.min(end, MAX_OFFSET + 1));
  }, 0);
}

/** Interrupts are not inherited, because a derived peripheral is a separate instance. */
function readInterrupts(peripheral: Element, report: Report): Interrupt[] {
  const entries = peripheral.children.flatMap((element) => {
    if (element.tag !== 'interrupt' || element.settings.size === 0) return [];
    if (!hasName(element, report)) return [];
    // Negative numbers are the processor's own exceptions.
    if (/^-\d+$/.test(textOf(element, 'value') ?? '')) return [];
    const value = numberOf(element, 'value', report) ?? Infinity;
    if (value <= MAX_INTERRUPT) return [{ item: { ...dimLabel(element), value }, element }];
    const complaint = `has no value from 0 to ${MAX_INTERRUPT}. It is left out.`;
    report.warn(element, 'svd-incomplete', complaint);
    return [];
  });
  return distinct(entries, report).map(({ item }) => item);
}

/** Gives one type to each family, which is a set of peripherals that share their members. */
function withTypes(drafts: readonly Sourced<Draft>[]): Sourced<Peripheral>[] {
  const families = groupBy(drafts, ({ item }) => item.members);
  const commonNames = new Map(
    [...families].map(([members, family]) => [members, familyName(family)]),
  );
  const types = new Map<readonly Member[], PeripheralType>();
  for (const [members, common] of commonNames) {
    const { name, description, line } = families.get(members)![0]!.item;
    // If another family wants the name too, the type takes that of its first peripheral.
    const isContested =
      [...commonNames].some(([other, name]) => other !== members && name === common) ||
      drafts.some(({ item }) => item.members !== members && item.name === common);
    types.set(members, { name: isContested ? name : common, description, line, members });
  }
  return drafts.map(({ item: { members, ...rest }, element }) => ({
    item: { ...rest, type: types.get(members)! },
    element,
  }));
}

/** Finds the common name: `UART` for UART0 and UART1, or `PLL` for PLL_SYS and PLL_USB. */
function familyName(family: readonly Sourced<Draft>[]): string {
  const { item, element } = family[0]!;
  const stated = textOf(element, 'headerStructName');
  if (stated || family.length === 1) return stated ?? item.name;
  const pair = family.slice(0, 2);
  const candidates = [
    ...[/_?\d+$/, /_?[A-Z]$/, /_[^_]+$/].map((suffix) =>
      pair.map(({ item }) => item.name.replace(suffix, '')),
    ),
    pair.map(({ element }) => textOf(element, 'groupName')),
  ];
  return candidates.find(([first, second]) => first && first === second)?.[0] ?? item.name;
}
