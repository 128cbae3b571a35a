import type { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { declareEvents, isTraced, trace } from '../../object/system/trace';

/** The guest did something that a device ignores. */
export interface GuestLogEvent {
  /** The device, or the memory region if no device is involved. */
  readonly object: QomObject;
  readonly message: string;
  readonly register: string | undefined;
}

declare module '../../object/system/trace' {
  interface TraceEvents {
    'guest-error': GuestLogEvent;
    unimplemented: GuestLogEvent;
  }
}

export const GUEST_LOG_CLASSES = ['guest-error', 'unimplemented'] as const;
export type GuestLogClass = (typeof GUEST_LOG_CLASSES)[number];
declareEvents(...GUEST_LOG_CLASSES);

/**
 * Logs that the guest did what the datasheet forbids. Nothing is printed without a listener.
 * QEMU: `LOG_GUEST_ERROR`.
 */
export function logGuestError(object: QomObject, message: string, register?: string): void {
  log('guest-error', { object, message, register });
}

/** Logs that the guest used a feature which the model lacks. QEMU: `LOG_UNIMP`. */
export function logUnimplemented(object: QomObject, message: string, register?: string): void {
  log('unimplemented', { object, message, register });
}

/** One line: the class, the object's path or else its type, any register, and the message. */
export function formatGuestLog(name: GuestLogClass, event: GuestLogEvent): string {
  const state = stateOf(event.object);
  const register = event.register === undefined ? '' : ` ${event.register}`;
  return `${name} ${state.path() ?? state.type.name}${register}: ${event.message}`;
}

function log(name: GuestLogClass, event: GuestLogEvent): void {
  const { system } = stateOf(event.object);
  if (isTraced(system, name)) trace(system, name, event);
}
