import type { Writable } from 'node:stream';
import { GUEST_LOG_CLASSES, formatGuestLog } from '../../hardware/common/guest-log';
import { System } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import { pathOf } from '../../object/tree/children';
import { typeInfo } from '../../type/queries/describe';
import { checkAmong, checkKeys, eachUse, readOptions, required } from '../options/values';
import { printWarning } from '../output/report';
import { printLines } from '../output/text';

export const TRACE_EVENTS = ['reset', ...GUEST_LOG_CLASSES] as const;
type TraceEvent = (typeof TRACE_EVENTS)[number];

/** A new system that prints its warnings, and the events that the `-trace` options name. */
export function tracedSystem(texts: readonly string[] | undefined, output: Writable): System {
  const system = new System();
  onTrace(system, 'warning', ({ message }) => printWarning(message));
  const print = (line: string): void => printLines([line], output);
  for (const name of new Set(eachUse('-trace', texts, eventsNamed).flat())) {
    if (name === 'reset') traceReset(system, print);
    else onTrace(system, name, (event) => print(formatGuestLog(name, event)));
  }
  return system;
}

/** The events that one `-trace` pattern matches. QEMU: `trace_opt_parse`. */
function eventsNamed(text: string): TraceEvent[] {
  const { values } = readOptions(text, 'enable');
  checkKeys(values, ['enable']);
  const pattern = required(values, 'enable');
  // A name with an underscore is probably one of QEMU's events, so it gets only a warning.
  if (!/[*_]/.test(pattern)) checkAmong('trace event', pattern, TRACE_EVENTS);
  const source = pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  const events = TRACE_EVENTS.filter((name) => new RegExp(`^${source}$`).test(name));
  if (events.length === 0) {
    printWarning(`-trace ${text} matches nothing. The events are: ${TRACE_EVENTS.join(', ')}.`);
  }
  return events;
}

function traceReset(system: System, print: (line: string) => void): void {
  onTrace(system, 'reset-phase', ({ object, phase, resetType, className, method }) => {
    const where = pathOf(object) ?? `(${typeInfo(object).name})`;
    print(`reset ${resetType} ${phase.padEnd(5)} ${where} ${className}.${method}()`);
  });
}
