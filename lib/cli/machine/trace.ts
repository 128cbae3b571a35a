import type { Writable } from 'node:stream';
import { GUEST_LOG_CLASSES, formatGuestLog } from '../../hardware/common/guest-log';
import { HARDWARE_TRACES, onTraceLine, type TraceFilter } from '../../hardware/trace/trace-lines';
import { ownState } from '../../object/core/state';
import { System } from '../../object/system/system';
import { onTrace } from '../../object/system/trace';
import { pathOf } from '../../object/tree/children';
import { typeInfo } from '../../type/queries/describe';
import { checkAmong, checkKeys, eachUse, readOptions, required } from '../options/values';
import { printWarning } from '../output/report';
import { printLines } from '../output/text';
import { deviceFilter, wildcard } from './trace-filter';

export const TRACE_EVENTS = ['reset', ...GUEST_LOG_CLASSES, ...HARDWARE_TRACES] as const;
type TraceEvent = (typeof TRACE_EVENTS)[number];

/** What one `-trace` option asks for. */
interface TraceRequest {
  readonly events: readonly TraceEvent[];
  readonly isWanted: TraceFilter;
}

/** A new system that prints its warnings, and the events that the `-trace` options name. */
export function tracedSystem(texts: readonly string[] | undefined, output: Writable): System {
  const system = new System();
  onTrace(system, 'warning', ({ message }) => printWarning(message));
  const print = (line: string): void => printLines([line], output);
  const requests = eachUse('-trace', texts, (text) => readRequest(system, text));
  for (const name of new Set(requests.flatMap(({ events }) => events))) {
    const asking = requests.filter(({ events }) => events.includes(name));
    const isWanted: TraceFilter = (state) => asking.some((request) => request.isWanted(state));
    if (name === 'reset') traceReset(system, isWanted, print);
    else if (name === 'guest-error' || name === 'unimplemented') {
      onTrace(system, name, (event) => {
        if (isWanted(ownState(event.object))) print(formatGuestLog(name, event));
      });
    } else onTraceLine(system, name, isWanted, print);
  }
  return system;
}

/** Reads one `-trace` option. QEMU: `trace_opt_parse`. */
function readRequest(system: System, text: string): TraceRequest {
  const { values } = readOptions(text, 'enable');
  checkKeys(values, ['enable', 'device']);
  const pattern = required(values, 'enable');
  // A name with an underscore is probably one of QEMU's events, so it gets only a warning.
  if (!/[*_]/.test(pattern)) checkAmong('trace event', pattern, TRACE_EVENTS);
  const events = TRACE_EVENTS.filter((name) => wildcard(pattern).test(name));
  if (events.length === 0) {
    printWarning(`-trace ${text} matches nothing. The events are: ${TRACE_EVENTS.join(', ')}.`);
  }
  if (values.device === undefined) return { events, isWanted: () => true };
  return { events, isWanted: deviceFilter(system, required(values, 'device')) };
}

function traceReset(system: System, isWanted: TraceFilter, print: (line: string) => void): void {
  onTrace(system, 'reset-phase', ({ object, phase, resetType, className, method }) => {
    if (!isWanted(ownState(object))) return;
    const where = pathOf(object) ?? `(${typeInfo(object).name})`;
    print(`reset ${resetType} ${phase.padEnd(5)} ${where} ${className}.${method}()`);
  });
}
