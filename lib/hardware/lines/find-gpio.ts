import { checkCallback, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { findProperty, propertyNames } from '../../object/core/find-property';
import { stateOf, type ObjectState } from '../../object/core/state';
import { AliasProperty } from '../../object/properties/alias';
import { Irq } from './irq';
import type { Line } from './line';
import { OutputProperty } from './output-property';
import { WIRE } from './wire';

export type Direction = 'in' | 'out';

/** Receives the level of a line, and its index among the lines of that name. */
export type GpioHandler = (level: boolean, index: number) => void;

/** The lines of one name, as `info qtree` lists them. */
export interface GpioGroup {
  readonly direction: Direction;
  /** Undefined for the unnamed ones. */
  readonly name: string | undefined;
  readonly lines: readonly (Irq | Line)[];
}

/** The property name of these lines without the index: `irq` for `irq[0]` and `irq[1]`. */
export function stemOf(direction: Direction, name: string | undefined): string {
  return name ?? `unnamed-gpio-${direction}`;
}

/**
 * The line behind a property, following aliases. A device's properties are its only list of lines.
 */
function lineAt(owner: ObjectState, direction: Direction, name: string): Irq | Line | undefined {
  const found = findProperty(owner, name);
  const isLive = found instanceof AliasProperty && !found.isDangling(owner);
  const [holder, property] = isLive ? found.original(owner) : [owner, found];
  if (direction === 'out') return property instanceof OutputProperty ? property.line : undefined;
  const child = property?.role === 'child' ? property.get(holder) : undefined;
  return child instanceof Irq ? child : undefined;
}

export function linesOf(owner: ObjectState, direction: Direction, name?: string): (Irq | Line)[] {
  const lines: (Irq | Line)[] = [];
  for (;;) {
    const line = lineAt(owner, direction, `${stemOf(direction, name)}[${lines.length}]`);
    if (!line) return lines;
    lines.push(line);
  }
}

export function hasLines(owner: ObjectState, direction: Direction, stem: string): boolean {
  return lineAt(owner, direction, `${stem}[0]`) !== undefined;
}

/** Every line of a device, inputs first. */
export function listGpios(device: object): GpioGroup[] {
  const owner = stateOf(device);
  const stems = propertyNames(owner).flatMap((name) => /^(.*)\[0\]$/s.exec(name)?.[1] ?? []);
  return (['in', 'out'] as const).flatMap((direction) =>
    stems
      .map((stem) => ({
        direction,
        name: stem === stemOf(direction, undefined) ? undefined : stem,
        lines: linesOf(owner, direction, stem),
      }))
      .filter(({ lines }) => lines.length > 0),
  );
}

/** One of a device's unnamed inputs: by default, the first. QEMU: `qdev_get_gpio_in`. */
export function gpioInOf(device: object, index?: number): Irq;
/** One of a device's inputs of this name: by default, the first. QEMU: `qdev_get_gpio_in_named`. */
export function gpioInOf(device: object, name: string, index?: number): Irq;
export function gpioInOf(device: object, ...which: unknown[]): Irq {
  return requireLine(stateOf(device), 'in', which) as Irq;
}

/** One of a device's unnamed outputs: by default, the first. */
export function gpioOutOf(device: object, index?: number): Line;
/** One of a device's outputs of this name: by default, the first. */
export function gpioOutOf(device: object, name: string, index?: number): Line;
export function gpioOutOf(device: object, ...which: unknown[]): Line {
  return requireLine(stateOf(device), 'out', which) as Line;
}

function requireLine(owner: ObjectState, direction: Direction, which: unknown[]): Irq | Line {
  const isUnnamed = typeof which[0] === 'number' && which.length === 1;
  const [name, index = 0] = isUnnamed ? [undefined, ...which] : which;
  if (name !== undefined && typeof name !== 'string') {
    throw new QomError(
      'invalid-argument',
      `A line's name is a string, not ${show(name)}. For an unnamed line, give only its index.`,
    );
  }
  const wanted = `${stemOf(direction, name)}[${String(index)}]`;
  const line = lineAt(owner, direction, wanted);
  if (line) return line;
  throw noSuchLine(owner, [direction], name, `${direction}put ${show(wanted)}`);
}

export function noSuchLine(
  owner: ObjectState,
  directions: readonly Direction[],
  name: string | undefined,
  what: string,
): QomError {
  const groups = listGpios(owner.object).filter(({ direction }) => directions.includes(direction));
  const stems = groups.map((group) => stemOf(group.direction, group.name));
  const ranges = groups.map(
    ({ lines: { length } }, at) => `${stems[at]}[${length > 1 ? `0..${length - 1}` : 0}]`,
  );
  const hint =
    (stems.includes(name!) ? '' : didYouMean(name, stems)) ||
    ` It has ${ranges.join(', ') || 'none'}${owner.device && !owner.locked ? ' before realize' : ''}.`;
  return new QomError('unknown-property', `There is no ${what} on ${owner.label()}.${hint}`);
}

/** Tells `listener` of each drive of a device's lines of one name. Returns a function that stops it. */
export function watchGpios(
  device: object,
  direction: Direction,
  name: string | undefined,
  listener: GpioHandler,
): () => void {
  checkCallback(listener, 'The listener for lines');
  const stops = linesOf(stateOf(device), direction, name).map((line, index) =>
    line[WIRE].watch(line[WIRE].ownedByCaller((level) => listener(level, index))),
  );
  return () => stops.forEach((stop) => stop());
}
