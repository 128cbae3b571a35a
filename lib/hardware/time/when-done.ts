import { checkCallback, isPromise, show } from '../../base/arguments';
import { asDeviceWork } from '../../base/device-work';
import { messageOf, QomError } from '../../base/error';
import { asCallback } from '../../object/core/callbacks';
import type { QomObject } from '../../object/core/qom-object';
import { systemSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import { warn } from '../../object/system/trace';
import { timelineOf } from './timeline';
import { whenOwnerStops } from './timer';

/** The owner of each piece of work that has yet to call back, by the function that cancels it. */
export const pendingWorkOf = systemSlot(() => new Map<() => void, ObjectState>());

/**
 * Calls `onDone` with the result of the host's work, such as a file read, at the present virtual
 * time. A rejection goes to `onError`, or else becomes a warning. Returns a function that cancels
 * both callbacks, as unrealizing or finalizing the owner does. QEMU: `BlockCompletionFunc`.
 *
 * ```ts
 * whenDone(this, readFile(this.path), (bytes) => this.receive(bytes));
 * ```
 */
export function whenDone<Result>(
  owner: QomObject,
  work: PromiseLike<Result>,
  onDone: (result: Result) => void,
  onError?: (error: unknown) => void,
): () => void {
  const state = stateOf(owner);
  if (!isPromise(work)) {
    throw new QomError(
      'invalid-argument',
      `whenDone takes a promise, such as readFile(path), not ${show(work)}.`,
    );
  }
  checkCallback(onDone, "whenDone's onDone");
  if (onError !== undefined) checkCallback(onError, "whenDone's onError");

  let isCancelled = false;
  // The label is taken now, since a device that has been removed has no path.
  const label = state.label();
  const pending = pendingWorkOf(state.system).set(cancel, state);
  const stopWatching = whenOwnerStops(state, cancel);

  function forget(): void {
    pending.delete(cancel);
    stopWatching();
  }

  function cancel(): void {
    isCancelled = true;
    forget();
  }

  function report(error: unknown): void {
    warn(state.system, `Asynchronous work of ${label} failed: ${messageOf(error)}`);
  }

  /** Runs a callback as a timer's would run. Returns false if it has been cancelled. */
  function enter(callback: () => unknown): boolean {
    // Timers that are due run first, and one of them may remove the owner.
    if (!isCancelled) timelineOf(state.system).catchUp?.();
    if (isCancelled) return false;
    forget();
    try {
      const returned = asDeviceWork(() => asCallback(state, callback));
      if (isPromise(returned)) {
        throw new Error('Its callback is async. Remove async, and call whenDone for each step.');
      }
    } catch (error) {
      report(error);
    }
    return true;
  }

  void Promise.resolve(work).then(
    (result) => enter(() => onDone(result)),
    (error: unknown) => {
      const isHandled = onError !== undefined && enter(() => onError(error));
      if (isHandled) return;
      forget();
      report(error);
    },
  );
  return cancel;
}
