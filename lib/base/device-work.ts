// "Device work" is a memory access, a timer's callback, a reset, or a change of a line or clock.
// Some actions, such as a reset that the guest asks for, must not interrupt it. `whenIdle` holds
// them back until the outermost piece of work has returned, much as a bottom half does in QEMU.

import { afterCleanUp, Failures } from './failures';

let depth = 0;
const waiting: (() => void)[] = [];
/** Asks the long work that is in progress, if there is any, to return soon. */
let hurry: (() => void) | undefined;

/** Whether a device is in the middle of its work. */
export function isDeviceWorking(): boolean {
  return depth > 0;
}

/** Starts work without a closure. Follow it with `endDeviceWork` or `failDeviceWork`. */
export function beginDeviceWork(): void {
  depth++;
}

export function endDeviceWork(): void {
  if (depth === 1 && waiting.length > 0) runWaiting();
  else depth--;
}

/** Ends work that threw `error`, and returns the error for the caller to throw. */
export function failDeviceWork(error: unknown): unknown {
  return afterCleanUp(error, endDeviceWork);
}

export function asDeviceWork<Result>(work: () => Result): Result {
  let result: Result;
  beginDeviceWork();
  try {
    result = work();
  } catch (error) {
    throw failDeviceWork(error);
  }
  endDeviceWork();
  return result;
}

/** As `asDeviceWork`, for a processor's run. It calls `endSoon` if something is waiting for it. */
export function asLongDeviceWork(work: () => void, endSoon: () => void): void {
  const outer = hurry;
  hurry = endSoon;
  try {
    asDeviceWork(work);
  } finally {
    hurry = outer;
  }
}

/** Runs `step` once no device is in the middle of its work, which may be at once. */
export function whenIdle(step: () => void): void {
  beginDeviceWork();
  waiting.push(step);
  hurry?.();
  endDeviceWork();
}

function runWaiting(): void {
  const failures = new Failures();
  for (let step = waiting.shift(); step; step = waiting.shift()) failures.attempt(step);
  depth--;
  failures.throwIfAny();
}
