// A callback is code that one object has asked the library to run: an I/O handler, a register hook,
// a timer, a reset method, a property's setter. Whoever sets it off, it works for its owner: what it
// creates joins the owner's system, and what it changes is not undone with another object's work.
import { running } from '../../type/hooks/chaining';
import { enterAuthor, isRecording, leaveAuthor } from './journal';
import type { ObjectState } from './state';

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
    return callback();
  } finally {
    endCallback(outer);
  }
}
