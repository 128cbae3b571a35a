import { checkChoice } from '../base/arguments';
import { systemAt } from '../hardware/common/system-at';
import { HARDWARE_TRACES, onTraceLine, type HardwareTrace } from '../hardware/trace/trace-lines';
import { stateOf, type ObjectState } from '../object/core/state';

/**
 * An array that gains the lines which `typeqom run --trace` would print from now on, for a whole
 * system, or for one device and all below it. With no `kinds`, it takes them all.
 *
 * ```ts
 * const trace = traceHardware(uart, 'registers', 'lines');
 * ```
 */
export function traceHardware(systemOrDevice: object, ...kinds: HardwareTrace[]): string[] {
  const system = systemAt(systemOrDevice);
  for (const kind of kinds) checkChoice(kind, HARDWARE_TRACES, 'a kind of trace');
  const device = systemOrDevice === system ? undefined : stateOf(systemOrDevice);
  const isWanted = (state: ObjectState): boolean => !device || state.isWithin(device);
  const lines: string[] = [];
  for (const kind of new Set(kinds.length > 0 ? kinds : HARDWARE_TRACES)) {
    onTraceLine(system, kind, isWanted, (line) => lines.push(line));
  }
  return lines;
}
