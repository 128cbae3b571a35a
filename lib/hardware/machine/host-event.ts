import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { declareEvents, trace } from '../../object/system/trace';

/** A device has news for whoever manages the machine. */
export interface HostEvent {
  readonly object: QomObject;
  readonly event: string;
  readonly data: Readonly<Record<string, unknown>> | undefined;
}

declare module '../../object/system/trace' {
  interface TraceEvents {
    'host-event': HostEvent;
  }
}
declareEvents('host-event');

export function checkEvent(event: string, data: HostEvent['data']): void {
  if (typeof event !== 'string' || event === '') {
    throw new QomError(
      'invalid-argument',
      `An event's name is a string such as 'WATCHDOG', not ${show(event)}.`,
    );
  }
  if (data === undefined || (typeof data === 'object' && data && !Array.isArray(data))) return;
  throw new QomError(
    'invalid-argument',
    `The data of the event ${event} is an object of named members, not ${show(data)}.`,
  );
}

/**
 * Raises an event that an emulator passes on to its QMP clients. QEMU: `qapi_event_send_*`.
 *
 * ```ts
 * notifyHost(this, 'WATCHDOG', { action: 'reset' });
 * ```
 */
export function notifyHost(object: QomObject, event: string, data?: HostEvent['data']): void {
  checkEvent(event, data);
  trace(stateOf(object).system, 'host-event', { object, event, data });
}
