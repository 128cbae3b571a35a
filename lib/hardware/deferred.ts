import { Failures } from '../type/failures';

let depth = 0;
const waiting: (() => void)[] = [];

/** Call as a guest's access or a timer's callback starts, with `endDeviceWork` in a `finally`. */
export function beginDeviceWork(): void {
  depth++;
}

export function endDeviceWork(): void {
  if (depth === 1 && waiting.length > 0) runWaiting();
  else depth--;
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
