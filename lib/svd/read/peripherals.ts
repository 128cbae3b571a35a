import { MAX_OFFSET } from '../../hardware/registers/layout/register-info';
import type { Interrupt, Member, Peripheral, PeripheralType } from './chip';
import { textOf, type Element } from '../xml/element';
import type { Findings } from '../xml/diagnostics';
import { LIMITS } from '../xml/limits';
import { labelOf, readDim } from './dim';
import { countRegisters, enter, extentOf, readMembers, type Context } from './members';
import { numberOf } from '../xml/numbers';
import { distinct, hasName, layoutKey, type Entry } from './siblings';

const MAX_INTERRUPT = 65535;
const INHERITED_SETTINGS = ['size', 'resetValue', 'access', 'modifiedWriteValues', 'readAction'];

/** Stands for a type until all the peripherals that share it, and so its name, are known. */
type Draft = Omit<Peripheral, 'type'> & { readonly members: readonly Member[] };

export function readPeripherals(device: Element, context: Context): Entry<Peripheral>[] {
  const { findings } = context;
  const membersOf = layoutReader(context);
  const drafts: Entry<Draft>[] = [];
  let registers = 0;
  for (const element of device.children) {
    if (element.tag !== 'peripheral' || !hasName(element, findings)) continue;
    const members = membersOf(element);
    const items = readPeripheral(element, members, findings);
    registers += countRegisters(members) * items.length;
    findings.checkLimit(element, registers, LIMITS.registers, 'registers in a chip');
    findings.checkLimit(element, drafts.length + items.length, LIMITS.peripherals, 'peripherals');
    for (const item of items) drafts.push({ item, element });
  }
  return withTypes(distinct(drafts, findings));
}

/** Gives the very same array for peripherals that have the same layout. */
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

function readPeripheral(element: Element, members: readonly Member[], findings: Findings): Draft[] {
  const base = numberOf(element, 'baseAddress', findings);
  if (base === undefined) {
    findings.warn(element, 'svd-incomplete', 'has no baseAddress. It is left out.');
    return [];
  }
  const size = Math.max(1, extentOf(members), blocksEnd(element, base, findings));
  const dim = readDim(element, findings);
  const indexes = dim?.indexes ?? [undefined];
  const stride = dim?.increment ?? size;
  if (!Number.isSafeInteger(base + (indexes.length - 1) * stride + size)) {
    findings.warn(element, 'svd-number', 'lies above the address 2 ** 53. It is left out.');
    return [];
  }
  const interrupts = readInterrupts(element, findings);
  const alternate = element.settings.get('alternatePeripheral');
  return indexes.map((index, i) => ({
    ...labelOf(element, index),
    base: base + i * stride,
    size,
    interrupts,
    alternate,
    members,
  }));
}

function blocksEnd(peripheral: Element, base: number, findings: Findings): number {
  const blocks = peripheral.children.filter(({ tag }) => tag === 'addressBlock');
  if (blocks.length === 0) return peripheral.base ? blocksEnd(peripheral.base, base, findings) : 0;
  return blocks.reduce((last, block) => {
    const offset = numberOf(block, 'offset', findings) ?? 0;
    // Some files repeat the base address as the offset.
    const end = (offset === base ? 0 : offset) + (numberOf(block, 'size', findings) ?? 0);
    return Math.max(last, Math.min(end, MAX_OFFSET + 1));
  }, 0);
}

/** Its own only: a derived peripheral is another instance, which its base's lines do not serve. */
function readInterrupts(peripheral: Element, findings: Findings): Interrupt[] {
  const entries = peripheral.children.flatMap((element) => {
    if (element.tag !== 'interrupt' || element.settings.size === 0) return [];
    if (!hasName(element, findings)) return [];
    // Negative numbers are the processor's own exceptions.
    if (/^-\d+$/.test(textOf(element, 'value') ?? '')) return [];
    const value = numberOf(element, 'value', findings) ?? Infinity;
    if (value <= MAX_INTERRUPT) return [{ item: { ...labelOf(element), value }, element }];
    findings.warn(
      element,
      'svd-incomplete',
      `has no value from 0 to ${MAX_INTERRUPT}. It is left out.`,
    );
    return [];
  });
  return distinct(entries, findings).map(({ item }) => item);
}

function withTypes(drafts: readonly Entry<Draft>[]): Entry<Peripheral>[] {
  const families = new Map<readonly Member[], Entry<Draft>[]>();
  for (const draft of drafts) {
    const { members } = draft.item;
    families.set(members, [...(families.get(members) ?? []), draft]);
  }
  const wishes = new Map([...families].map(([members, family]) => [members, familyName(family)]));
  const types = new Map<readonly Member[], PeripheralType>();
  for (const [members, wish] of wishes) {
    const { name, description, line } = families.get(members)![0]!.item;
    // The name of its first peripheral is one that no other type can have.
    const isContested =
      [...wishes].some(([other, name]) => other !== members && name === wish) ||
      drafts.some(({ item }) => item.members !== members && item.name === wish);
    types.set(members, { name: isContested ? name : wish, description, line, members });
  }
  return drafts.map(({ item: { members, ...rest }, element }) => ({
    item: { ...rest, type: types.get(members)! },
    element,
  }));
}

/** `UART` for UART0 and UART1, `GPIO` for GPIOA and GPIOB, and `PLL` for PLL_SYS and PLL_USB. */
function familyName(family: readonly Entry<Draft>[]): string {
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
