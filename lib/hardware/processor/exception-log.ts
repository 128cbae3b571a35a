import type { QomObject } from '../../object/core/qom-object';
import { stateOf } from '../../object/core/state';
import { Audience, trace, warn } from '../../object/system/trace';

/** A processor has entered or left an exception, or met a fault. */
export interface ExceptionEvent {
  readonly object: QomObject;
  readonly message: string;
}

declare module '../../object/system/trace' {
  interface TraceEvents {
    exception: ExceptionEvent;
  }
}

const audience = new Audience('exception');

/**
 * Logs a step in a processor's handling of an exception, for `-d int`. `describe` is called only if
 * somebody listens for `'exception'`. QEMU: `CPU_LOG_INT`.
 */
export function traceException(object: QomObject, describe: () => string): void {
  if (audience.size === 0) return;
  const { system } = stateOf(object);
  if (audience.isIn(system)) trace(system, 'exception', { object, message: describe() });
}

/**
 * Tells the user of trouble from which the guest will not recover, such as a fault with no handler.
 * It is a `'warning'`, so unlike the guest log it is printed by default. QEMU: `warn_report`.
 */
export function warnOfGuest(object: QomObject, message: string): void {
  warn(stateOf(object).system, message);
}
