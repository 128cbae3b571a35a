// The second step of an import: the XML elements become a `Chip`, from peripherals down to fields.
// Vendors' files are often untidy, so each reader corrects what it can and warns of what it did.
import { basename, extname, resolve } from 'node:path';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { Problem } from '../../codegen/project/problem';
import { resolveDerivation } from '../xml/derive';
import { lineageOf, type Element } from '../xml/element';
import { numberOf } from '../xml/numbers';
import { readXml } from '../xml/parse';
import { Report } from '../xml/report';
import { PLAIN_ACCESS } from './access';
import type { Chip, Peripheral } from './chip';
import { enter, type Context } from './members';
import { readPeripherals } from './peripherals';
import type { Sourced } from './siblings';

/** Reads the peripherals that match a pattern in `only`, or all. Throws if the file is unusable. */
export function readChip(
  file: string,
  { only }: { only?: readonly string[] } = {},
): { chip: Chip; warnings: Problem[] } {
  const report = new Report(resolve(file));
  const device = readXml(report);
  resolveDerivation(device, report);
  if ((numberOf(device, 'addressUnitBits', report) ?? 8) !== 8) {
    const complaint = 'has an addressUnitBits other than 8. Its addresses are read as bytes.';
    report.warn(device, 'svd-number', complaint);
  }
  const endian = device.children.find(({ tag }) => tag === 'cpu')?.settings.get('endian');
  const byteOrder = endian?.toLowerCase() === 'big' ? 'big' : 'little';
  const defaults = { bits: 32, resetValue: 0n, access: PLAIN_ACCESS };
  const context: Context = { ...defaults, report, byteOrder, ancestors: [], clusters: new Map() };
  // A type is named after all the peripherals that share it, so `only` applies after reading.
  const all = readPeripherals(device, enter(device, context));
  if (all.length === 0) {
    const message = 'The device has no peripheral with a name and a baseAddress. Add one.';
    throw report.refusal('invalid-svd', device, message);
  }
  const chosen = only?.length ? select(all, only) : all;
  const chip: Chip = {
    name: device.settings.get('name') ?? basename(file, extname(file)),
    description: device.settings.get('description') ?? '',
    line: device.line,
    byteOrder,
    peripherals: chosen.map(({ item }) => item),
  };
  return { chip, warnings: report.problems(chosen === all ? () => true : concerns(chosen)) };
}

/** Patterns ignore case, and `*` and `?` are wildcards. One that matches nothing is an error. */
function select(
  all: readonly Sourced<Peripheral>[],
  only: readonly string[],
): Sourced<Peripheral>[] {
  const names = all.map(({ item }) => item.name);
  const patterns = only.map((glob) => {
    const escaped = glob.trim().replace(/[$()+.[\\\]^{|}]/g, '\\$&');
    const pattern = new RegExp(`^${escaped.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'i');
    if (names.some((name) => pattern.test(name))) return pattern;
    const hint = didYouMean(glob, names) || ` The file has ${names.join(', ')}.`;
    throw new QomError('bad-usage', `No peripheral matches '${glob}'.${hint}`);
  });
  return all.filter(({ item }) => patterns.some((pattern) => pattern.test(item.name)));
}

/** Makes a filter that drops the warnings about peripherals which the chosen ones do not use. */
function concerns(chosen: readonly Sourced<Peripheral>[]): (element: Element) => boolean {
  const used = new Set<Element>();
  for (const { element } of chosen) {
    for (let one: Element | undefined = element; one; one = one.base) used.add(one);
  }
  return (element) => lineageOf(element).every((one) => one.tag !== 'peripheral' || used.has(one));
}
