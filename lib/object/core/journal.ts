import type { Failures } from '../../base/failures';

/**
 * Takes back one change. `since` is the serial at which the undone step began, which tells the
 * objects that it made from those that it was given.
 */
export type Undo = (since: number) => void;

/** What the running constructors and realize hooks have done, oldest first. */
const journal: Undo[] = [];
let openSteps = 0;

/** Whether a running step wants to know of changes. Ask before building an `Undo`. */
export function isRecording(): boolean {
  return openSteps > 0;
}

export function record(undo: Undo): void {
  if (openSteps > 0) journal.push(undo);
}

/** Starts a step, which must end in `passChanges` or `takeChanges`. */
export function beginChanges(): number {
  openSteps++;
  return journal.length;
}

/** Ends a step, leaving its changes to the step around it. */
export function passChanges(): void {
  if (--openSteps === 0 && journal.length > 0) journal.length = 0;
}

/** Ends a step, and hands over its changes. */
export function takeChanges(mark: number): Undo[] | undefined {
  openSteps--;
  return journal.length > mark ? journal.splice(mark) : undefined;
}

/** Runs `step` as nobody's change: for what others come to share, such as containers. */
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
