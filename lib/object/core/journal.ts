// The journal is how failed work is undone. Creating an object, or realizing a device, is a step. While
// a step runs, each change that it makes (a child added, a region mapped) records how to take itself
// back. If the step throws, those records run in reverse. A device keeps the records of its realize, and
// runs them at unrealize. In QEMU each device must undo its own work.
import type { Failures } from '../../base/failures';

/**
 * Takes back one change. `since` is the `nextSerial()` at which the step began: an object created
 * after it was made by the step, and an older one was only lent to it.
 */
export type Undo = (since: number) => void;

/** The changes of all running steps, oldest first. */
const journal: Undo[] = [];
let openSteps = 0;

/** Whether a step is running. If none is, a caller need not build an `Undo`. */
export function isRecording(): boolean {
  return openSteps > 0;
}

export function record(undo: Undo): void {
  if (openSteps > 0) journal.push(undo);
}

/**
 * Starts a step, which must end in `passChanges` or `takeChanges`. Returns where its changes start.
 */
export function beginChanges(): number {
  openSteps++;
  return journal.length;
}

/** Ends a step that succeeded. Its changes now belong to the step around it, if there is one. */
export function passChanges(): void {
  if (--openSteps === 0 && journal.length > 0) journal.length = 0;
}

/** Ends a step, and removes its changes from the journal for the caller to undo, now or later. */
export function takeChanges(mark: number): Undo[] | undefined {
  openSteps--;
  return journal.length > mark ? journal.splice(mark) : undefined;
}

/** Runs `step` so that its changes are never undone. It is for what others come to share. */
export function unrecorded<Result>(step: () => Result): Result {
  const mark = beginChanges();
  try {
    return step();
  } finally {
    takeChanges(mark);
  }
}

export function undoChanges(changes: Undo[] | undefined, since: number, failures: Failures): void {
  for (const undo of changes?.reverse() ?? []) failures.attempt(() => undo(since));
}
