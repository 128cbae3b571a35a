import { show } from '../base/arguments';
import { hasLines, noSuchLine, stemOf, watchGpios } from '../hardware/lines/find-gpio';
import type { Direction, GpioHandler } from '../hardware/lines/find-gpio';
import { Irq } from '../hardware/lines/irq';
import { checkLine, type Line } from '../hardware/lines/line';
import { WIRE } from '../hardware/lines/wire';
import { stateOf } from '../object/core/state';

/**
 * An array that gains the new level at each change of an output or input from now on.
 *
 * ```ts
 * const levels = watchLine(timer.irq);
 * advanceTime(timer, 1000);
 * expect(levels).toEqual([true]);
 * ```
 */
export function watchLine(line: Line | Irq): boolean[] {
  if (!(line instanceof Irq)) checkLine(line, 'watchLine');
  const levels: boolean[] = [];
  const wire = line[WIRE];
  let { level: last, restored } = wire;
  wire.watch((level) => {
    if (wire.restored !== restored) last = (restored = wire.restored)!.level;
    if (level !== last) levels.push((last = level));
  });
  return levels;
}

/**
 * Calls `listener` each time that one of a device's unnamed inputs is driven, even to the same
 * level, and before its handler. Returns a function that stops it. QEMU: `qemu_irq_intercept_in`.
 */
export function watchGpioIn(device: object, listener: GpioHandler): () => void;
/** The same for its inputs of this name. */
export function watchGpioIn(device: object, name: string, listener: GpioHandler): () => void;
export function watchGpioIn(device: object, ...rest: unknown[]): () => void {
  return watchExisting(device, 'in', rest);
}

/** `watchGpioIn` for a device's unnamed outputs. QEMU: `qdev_intercept_gpio_out`. */
export function watchGpioOut(device: object, listener: GpioHandler): () => void;
/** The same for its outputs of this name. */
export function watchGpioOut(device: object, name: string, listener: GpioHandler): () => void;
export function watchGpioOut(device: object, ...rest: unknown[]): () => void {
  return watchExisting(device, 'out', rest);
}

/** Throws if there are no such lines, because a test that watches nothing always passes. */
function watchExisting(device: object, direction: Direction, rest: unknown[]): () => void {
  const given = rest.length === 1 ? [undefined, ...rest] : rest;
  const [name, listener] = given as [string | undefined, GpioHandler];
  const stop = watchGpios(device, direction, name, listener);
  const owner = stateOf(device);
  const stem = stemOf(direction, name);
  if (hasLines(owner, direction, stem)) return stop;
  throw noSuchLine(owner, [direction], name, `${direction}put ${show(stem)}`);
}
