// Turns the hardware's trace events into lines of text, for `typeqom run --trace` and for specs.
import { escapeText } from '../../base/escape';
import type { QomObject } from '../../object/core/qom-object';
import { ownState, type ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import { onTrace, type TraceEvents } from '../../object/system/trace';
import '../processor/exception-log';
import { schedulerOf } from '../processor/scheduler';
import { timeOf } from '../time/timeline';
import { ioText, lineText, paddedHex, registerText } from './event-text';

export const HARDWARE_TRACES = [
  'registers',
  'io',
  'lines',
  'clocks',
  'timers',
  'exceptions',
] as const;

/** A kind of line in a trace, as `typeqom run --trace` names it. */
export type HardwareTrace = 'registers' | 'io' | 'lines' | 'clocks' | 'timers' | 'exceptions';

/** Whether an object's events are wanted. */
export type TraceFilter = (state: ObjectState) => boolean;

const SECOND = 1_000_000_000n;

/** Calls `print` with a line for each event of one kind: the time, the device, and what happened. */
export function onTraceLine(
  system: System,
  kind: HardwareTrace,
  isWanted: TraceFilter,
  print: (line: string) => void,
): void {
  function listen<Name extends keyof TraceEvents>(
    name: Name,
    textOf: (event: TraceEvents[Name]) => string,
  ): void {
    onTrace(system, name, (event) => {
      const state = ownState((event as { object: QomObject }).object);
      if (!isWanted(state)) return;
      print(`${seconds(timeOf(system))} ${state.path() ?? state.type.name} ${textOf(event)}`);
    });
  }
  switch (kind) {
    case 'registers':
      return listen('register-access', (event) => registerText(event) + codeText(system));
    case 'io':
      return listen('io-access', (event) => ioText(event) + codeText(system));
    case 'lines':
      return listen('line-change', lineText);
    case 'clocks':
      return listen('clock-change', ({ hz }) => `clock = ${hz} Hz`);
    case 'timers':
      return listen('timer-fire', () => 'timer fires');
    case 'exceptions':
      return listen('exception', ({ message }) => escapeText(message));
  }
}

/** Where the firmware is, as in ` at 0x000001a4 in uart_send`, if a processor is running. */
function codeText(system: System): string {
  const { debug, firmware } = schedulerOf(system).running?.processor ?? {};
  if (!debug) return '';
  const name = firmware?.functionAt(debug.programCounter);
  const address = paddedHex(BigInt(debug.programCounter), 32);
  return ` at ${address}${name === undefined ? '' : ` in ${escapeText(name)}`}`;
}

function seconds(nanoseconds: bigint): string {
  return `${nanoseconds / SECOND}.${String(nanoseconds % SECOND).padStart(9, '0')}`;
}
