import { watchGpios } from '../hardware/lines/find-gpio';
import { Irq } from '../hardware/lines/irq';
import { checkLine } from '../hardware/lines/line';
import type { Line } from '../hardware/lines/line';
import { WIRE } from '../hardware/lines/wire';

/**
 * An array that gains the new level at each change of an output or input from now on.
 *
 * ```ts
 * const levels = watchLine(timer.irq);
 * advanceTime(system, 1000);
 * expect(levels).toEqual([true]);
 * ```
 */
export function watchLine(line: Line | Irq): boolean[] {
  if (!(line instanceof Irq)) checkLine(line, 'watchLine');
  const levels: boolean[] = [];
  const first = line.level;
  line[WIRE].watch((level) => {
    if (level !== (levels.at(-1) ?? first)) levels.push(level);
  });
  return levels;
}

/**
 * Calls `listener` each time that one of a device's inputs of this name is driven, even to the same
 * level, and before its handler. Returns a function that stops it.
 */
export function watchGpioIn(
  device: object,
  listener: (level: boolean, index: number) => void,
  name?: string,
): () => void {
  return watchGpios(device, 'in', name, listener);
}

/** The same for a device's outputs. */
export function watchGpioOut(
  device: object,
  listener: (level: boolean, index: number) => void,
  name?: string,
): () => void {
  return watchGpios(device, 'out', name, listener);
}
