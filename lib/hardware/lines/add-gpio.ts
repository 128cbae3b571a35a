import { checkCallback, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { beginCallback, endCallback, watchResult } from '../../object/core/callbacks';
import { stateOf, type ObjectState } from '../../object/core/state';
import { build } from '../../object/create/build';
import { addAlias } from '../../object/properties/dynamic';
import { claimName, insertUndoably } from '../../object/tree/own-properties';
import { readyType } from '../../type/registry/class-init';
import { checkInteger } from '../common/integers';
import { hasLines, linesOf, noSuchLine, stemOf } from './find-gpio';
import type { Direction, GpioHandler } from './find-gpio';
import { DISCONNECTORS, Irq } from './irq';
import { Line } from './line';
import { OutputProperty } from './output-property';
import { WIRE } from './wire';

/** Far above any interrupt controller, and low enough to refuse a wild count at once. */
const MAX_COUNT = 65536;

/**
 * Gives a device unnamed inputs, for a count that is known only at realize. They are numbered after
 * any that it has, and `handler` gets that number. QEMU: `qdev_init_gpio_in`.
 */
export function addGpioIn(device: object, count: number, handler: GpioHandler): Irq[];
/** The same for inputs with a name. */
export function addGpioIn(device: object, name: string, count: number, handler: GpioHandler): Irq[];
export function addGpioIn(device: object, ...rest: unknown[]): Irq[] {
  const given = typeof rest[0] === 'number' ? [undefined, ...rest] : rest;
  return addInputs(device, ...(given as [string | undefined, number, GpioHandler]));
}

export function addInputs(
  device: object,
  name: string | undefined,
  count: number,
  handler: GpioHandler,
): Irq[] {
  const parent = stateOf(device);
  checkLines(name, count, `The inputs of ${parent.label()}`);
  checkCallback(handler, `The handler for the inputs of ${parent.label()}`);
  const stem = freeStem(parent, 'in', name);
  return Array.from({ length: count }, () => {
    const state = build(readyType(Irq), parent.system, { parent, name: `${stem}[*]` });
    const irq = state.object as Irq;
    const index = Number(state.name.slice(stem.length + 1, -1));
    // This is `asCallback`, without the cost of a closure for each change of level.
    const listener = (level: boolean): void => {
      const outer = beginCallback(parent);
      try {
        watchResult(parent, handler(level, index));
      } finally {
        endCallback(outer);
      }
    };
    irq[DISCONNECTORS].add(irq[WIRE].listen(listener));
    return irq;
  });
}

/**
 * Gives a device unnamed outputs, for a count that is known only at realize.
 * QEMU: `qdev_init_gpio_out`.
 */
export function addGpioOut(device: object, count: number): Line[];
/** The same for outputs with a name. QEMU: `qdev_init_gpio_out_named`. */
export function addGpioOut(device: object, name: string, count: number): Line[];
export function addGpioOut(device: object, ...rest: unknown[]): Line[] {
  const given = typeof rest[0] === 'number' && rest.length === 1 ? [undefined, ...rest] : rest;
  const [name, count] = given as [string | undefined, number];
  const owner = stateOf(device);
  checkLines(name, count, `The outputs of ${owner.label()}`);
  const lines = Array.from({ length: count }, () => new Line());
  for (const line of lines) exposeLine(owner, name, line);
  return lines;
}

/** Makes a line the owner's next output of this name. */
export function exposeLine(owner: ObjectState, name: string | undefined, line: Line): void {
  const claimed = claimName(owner, `${freeStem(owner, 'out', name)}[*]`);
  line[WIRE].owner = owner;
  line[WIRE].name = insertUndoably(owner, new OutputProperty(claimed, line));
}

/**
 * Gives `container` the inputs and outputs of one name that `inner` has, as aliases numbered after
 * its own. Without a name, it passes the unnamed ones. QEMU: `qdev_pass_gpios`.
 */
export function passGpios(container: object, inner: object, name?: string): void {
  const [from, to] = [stateOf(inner), stateOf(container)];
  checkLines(name, 0, 'passGpios');
  const directions = (['in', 'out'] as const).filter((direction) =>
    hasLines(from, direction, stemOf(direction, name)),
  );
  if (directions.length === 0) {
    throw noSuchLine(from, ['in', 'out'], name, name ? `line ${show(name)}` : 'unnamed line');
  }
  for (const direction of directions) {
    const stem = freeStem(to, direction, name);
    for (const index of linesOf(from, direction, name).keys()) {
      addAlias(container, `${stem}[*]`, inner, `${stem}[${index}]`);
    }
  }
}

export function checkLines(name: unknown, count: unknown, label: string): void {
  if (name !== undefined && !(typeof name === 'string' && /^[^/[\]]+$/.test(name))) {
    throw new QomError(
      'invalid-name',
      `${label}: ${show(name)} cannot name lines. Use a string without '/' or brackets, or ` +
        'no name for unnamed ones.',
    );
  }
  checkInteger(count, `${label}: the count`, 0, MAX_COUNT);
}

function freeStem(owner: ObjectState, direction: Direction, name: string | undefined): string {
  const stem = stemOf(direction, name);
  if (hasLines(owner, direction === 'in' ? 'out' : 'in', stem)) throw bothWays(owner.label(), stem);
  return stem;
}

export function bothWays(owner: string, name: string): QomError {
  return new QomError(
    'duplicate-property',
    `${show(name)} would name both inputs and outputs of ${owner}. Rename one of them.`,
  );
}
