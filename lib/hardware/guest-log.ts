import type { QomObject } from '../object/qom-object';
import { stateOf } from '../object/state';
import { declareEvents, isTraced, trace } from '../object/trace';

/** The guest did something that a device ignores. */
export interface GuestLogEvent {
  /** The device, or the memory region if no device is involved. */
  readonly object: QomObject;
  readonly message: string;
  readonly register: string | undefined;
}

declare module '../object/trace' {
  interface TraceEvents {
    'guest-error': GuestLogEvent;
    unimplemented: GuestLogEvent;
  }
}
declareEvents('guest-error', 'unimplemented');

/** Logs that the guest did what the datasheet forbids. Nothing is printed without a listener. */
export function logGuestError(object: QomObject, message: string, register?: string): void {
  log('guest-error', { object, message, register });
}

/** Logs that the guest used a feature which the model lacks. */
export function logUnimplemented(object: QomObject, message: string, register?: string): void {
  log('unimplemented', { object, message, register });
}

function log(name: 'guest-error' | 'unimplemented', event: GuestLogEvent): void {
  const { system } = stateOf(event.object);
  if (isTraced(system, name)) trace(system, name, event);
}
