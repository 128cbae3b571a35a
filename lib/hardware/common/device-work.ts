import { afterCleanUp, Failures } from '../../base/failures';

let depth = 0;
const waiting: (() => void)[] = [];

/** `asDeviceWork` for a hot path, which must end in `endDeviceWork` or `failDeviceWork`. */
export function beginDeviceWork(): void {
  depth++;
}

export function endDeviceWork(): void {
  if (depth === 1 && waiting.length > 0) runWaiting();
  else depth--;
}

/** Ends work that threw `error`, and gives that back whatever the waiting steps throw. */
export function failDeviceWork(error: unknown): unknown {
  return afterCleanUp(error, endDeviceWork);
}

/** Runs an access, a timer, a drive or a change of clock. What `whenIdle` is given waits for it. */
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

/** Runs `step` once no device is in the middle of its work, which may be at once. */
export function whenIdle(step: () => void): void {
  beginDeviceWork();
  waiting.push(step);
  endDeviceWork();
}

function runWaiting(): void {
  const failures = new Failures();
  for (let step = waiting.shift(); step; step = waiting.shift()) failures.attempt(step);
  depth--;
  failures.throwIfAny();
}
