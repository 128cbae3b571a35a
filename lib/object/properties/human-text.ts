// The form in which a monitor shows values to a person. Unlike `print`, it is not read back.
import type { ListKind } from '../../type/kinds/compound';
import { isIntegerKind, originalKind, printValue } from '../../type/kinds/kind';
import type { ObjectState, Property } from '../core/state';

const SIZE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** Gives an integer in two bases, a size with its unit, and text or a path in quotes. */
export function humanText(owner: ObjectState, property: Property): string {
  if (!property.kind) return JSON.stringify(property.print(owner));
  const value = property.get(owner);
  const kind = originalKind(property.kind);
  if (value === undefined) return '""';
  if (typeof value === 'boolean' || kind.name === 'number') return String(value);
  if (typeof value === 'number' && kind.name === 'size') {
    return `${value} (${scaled(value, 1024, SIZE_UNITS)})`;
  }
  if (typeof value === 'bigint' || Number.isInteger(value)) {
    return inBothBases([value as number | bigint]);
  }
  const { item } = kind as Partial<ListKind>;
  if (item && isIntegerKind(originalKind(item))) return inBothBases(value as (number | bigint)[]);
  return JSON.stringify(printValue(kind, value));
}

/** Writes 1, 2, 3 and 10 as `1-3,10 (0x1-0x3,0xa)`. */
function inBothBases(integers: readonly (number | bigint)[]): string {
  const runs: [first: bigint, last?: bigint][] = [];
  for (const integer of integers.map(BigInt)) {
    const run = runs.at(-1);
    if (run && run.at(-1) === integer - 1n) run[1] = integer;
    else runs.push([integer]);
  }
  const list = (write: (integer: bigint) => string): string =>
    runs.map((run) => run.map((end) => write(end!)).join('-')).join(',');
  const hex = (integer: bigint): string => `0x${BigInt.asUintN(64, integer).toString(16)}`;
  return runs.length === 0 ? '' : `${list(String)} (${list(hex)})`;
}

/** Three significant digits, in the largest unit that keeps them below 1000. */
export function scaled(value: number, step: number, units: readonly string[]): string {
  let unit = 0;
  for (; value >= 1000 && unit < units.length - 1; unit++) value /= step;
  return `${Number(value.toPrecision(3))} ${units[unit]}`;
}
