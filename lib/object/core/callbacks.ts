// A callback is code that one object has asked the library to run: an I/O handler, a register hook,
// a timer, a reset method, a property's setter. Whoever sets it off, it works for its owner: what it
// creates joins the owner's system, and what it changes is not undone with another object's work.
import { isPromise } from '../../base/arguments';
import { messageOf } from '../../base/error';
import { running } from '../../type/hooks/chaining';
import { enterAuthor, isRecording, leaveAuthor } from './journal';
import type { ObjectState } from './state';

type Warn = (system: ObjectState['system'], message: string) => void;

let warn: Warn;

/** Says where warnings go. The trace events, which are in a higher folder, call it as they load. */
export function routeWarnings(to: Warn): void {
  warn = to;
}

/**
 * Passes on what a callback has returned. Nothing waits for a promise, so its rejection would end
 * the process. It becomes a warning instead.
 */
export function watchResult<Result>(owner: ObjectState, result: Result): Result {
  if (typeof result === 'object' && isPromise(result)) warnIfRejected(owner, result);
  return result;
}

function warnIfRejected(owner: ObjectState, promise: PromiseLike<unknown>): void {
  // The label is taken now, since a device that has been removed has no path.
  const label = owner.label();
  promise.then(undefined, (error) =>
    warn(owner.system, `An async callback of ${label} failed: ${messageOf(error)}`),
  );
}

/** Starts a callback without a closure. Pass the result to `endCallback`, even after an error. */
export function beginCallback(owner: ObjectState): object | undefined {
  const outer = running.object;
  running.object = owner.object;
  if (isRecording()) enterAuthor(owner);
  return outer;
}

export function endCallback(outer: object | undefined): void {
  running.object = outer;
  if (isRecording()) leaveAuthor();
}

/** Runs `callback` as the work of `owner`. */
export function asCallback<Result>(owner: ObjectState, callback: () => Result): Result {
  const outer = beginCallback(owner);
  try {
    return watchResult(owner, callback());
  } finally {
    endCallback(outer);
  }
}
