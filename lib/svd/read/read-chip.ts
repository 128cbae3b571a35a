import { basename, extname, resolve } from 'node:path';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { Problem } from '../../codegen/project/problem';
import type { Chip, Peripheral } from './chip';
import { resolveDerivation } from '../xml/derive';
import { lineageOf, type Element } from '../xml/element';
import { Findings } from '../xml/diagnostics';
import { PLAIN_ACCESS } from './access';
import { enter, type Context } from './members';
import { numberOf } from '../xml/numbers';
import { readPeripherals } from './peripherals';
import { readXml } from '../xml/parse';
import type { Entry } from './siblings';

export interface ReadOptions {
  /** The names of the peripherals to keep, in any case, where `*` and `?` are wildcards. */
  readonly only?: readonly string[];
}

/** Reads an SVD file. What it mends is in `warnings`, and what it cannot mend is thrown. */
export function readChip(
  file: string,
  { only }: ReadOptions = {},
): { chip: Chip; warnings: Problem[] } {
  const findings = new Findings(resolve(file));
  const device = readXml(findings);
  resolveDerivation(device, findings);
  if ((numberOf(device, 'addressUnitBits', findings) ?? 8) !== 8) {
    const predicate = 'has an addressUnitBits other than 8. Its addresses are read as bytes.';
    findings.warn(device, 'svd-number', predicate);
  }
  const endian = device.children.find(({ tag }) => tag === 'cpu')?.settings.get('endian');
  const byteOrder = endian?.toLowerCase() === 'big' ? 'big' : 'little';
  const defaults = { bits: 32, resetValue: 0n, access: PLAIN_ACCESS };
  const context: Context = { ...defaults, findings, byteOrder, holders: [], clusters: new Map() };
  // All are read whatever `only` says, so that it changes no type's name.
  const all = readPeripherals(device, enter(device, context));
  if (all.length === 0) {
    const message = 'The device has no peripheral with a name and a baseAddress. Add one.';
    throw findings.refusal('invalid-svd', device, message);
  }
  const chosen = only?.length ? select(all, only) : all;
  const chip: Chip = {
    name: device.settings.get('name') ?? basename(file, extname(file)),
    description: device.settings.get('description') ?? '',
    line: device.line,
    byteOrder,
    peripherals: chosen.map(({ item }) => item),
  };
  return { chip, warnings: findings.problems(chosen === all ? () => true : concerns(chosen)) };
}

function select(all: readonly Entry<Peripheral>[], only: readonly string[]): Entry<Peripheral>[] {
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

/** Tells whether an element is outside every peripheral, or in one that the chosen ones use. */
function concerns(chosen: readonly Entry<Peripheral>[]): (element: Element) => boolean {
  const used = new Set<Element>();
  for (const { element } of chosen) {
    for (let one: Element | undefined = element; one; one = one.base) used.add(one);
  }
  return (element) => lineageOf(element).every((one) => one.tag !== 'peripheral' || used.has(one));
}
