// The journal is how failed work is undone. Creating an object, or realizing a device, is a step. While
// a step runs, each change that it makes (a child added, a region mapped) records how to take itself
// back. If the step throws, those records run in reverse. A device keeps the records of its realize, and
// runs them at unrealize. In QEMU each device must undo its own work.
//
// A step may set off a callback of a bystander, as when a card's realize writes to a bridge's register.
// What that callback changes is not the step's to undo, so it is left to the steps around it.
import type { Failures } from '../../base/failures';
import { nextSerial, type ObjectState } from './state';

/**
 * Takes back one change. `since` is the `nextSerial()` at which the step began: an object created
 * after it was made by the step, and an older one was only lent to it.
 */
export type Undo = (since: number) => void;

/** The changes of all running steps, oldest first. */
const journal: Undo[] = [];
let openSteps = 0;

/** A callback that began while a step was running. */
interface Author {
  readonly owner: ObjectState;
  readonly startedAt: number;
  readonly outer: Author | undefined;
}

let author: Author | undefined;
const authors = new WeakMap<Undo | ObjectState, Author>();

export function enterAuthor(owner: ObjectState): void {
  author = { owner, startedAt: nextSerial(), outer: author };
}

export function leaveAuthor(): void {
  author = author?.outer;
}

/** Runs `step`, from a built-in callback, as the work of whoever set that callback off. */
export function forCaller(step: () => void): void {
  const inner = author;
  leaveAuthor();
  try {
    step();
  } finally {
    author = inner;
  }
}

/** Remembers which callback, if any, has made this change or object. */
export function noteAuthor(work: Undo | ObjectState): void {
  if (author) authors.set(work, author);
}

/** Whether `work` belongs to the step on `subject` that began at `since`, and not to a bystander. */
export function isOwnWork(work: Undo | ObjectState, subject: ObjectState, since: number): boolean {
  for (let by = authors.get(work); by && by.startedAt > since; by = by.outer) {
    // An object that is newer than the step works for whoever made it.
    if (by.owner.createdAt <= since) return by.owner.isWithin(subject);
  }
  return true;
}

/** Whether a step is running. If none is, a caller need not build an `Undo`. */
export function isRecording(): boolean {
  return openSteps > 0;
}

export function record(undo: Undo): void {
  if (openSteps === 0) return;
  journal.push(undo);
  noteAuthor(undo);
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

/** As `takeChanges`, but passes the changes of bystanders on to the step around this one. */
export function takeOwnChanges(
  mark: number,
  subject: ObjectState,
  since: number,
): Undo[] | undefined {
  return takeChanges(mark)?.filter((undo) => {
    const isOwn = isOwnWork(undo, subject, since);
    if (!isOwn && openSteps > 0) journal.push(undo);
    return isOwn;
  });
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
