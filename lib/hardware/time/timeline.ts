// Virtual time, after QEMU_CLOCK_VIRTUAL. Each system has a timeline, which moves only when
// `advanceTime` is called. A `Timer` queues an alarm on it, and a `DownCounter` uses a `Timer`.
// Processors run between the alarms.

import { QomError } from '../../base/error';
import { Heap, type HeapEntry } from '../../base/heap';
import { systemSlot } from '../../object/core/slots';
import type { ObjectState } from '../../object/core/state';
import { refuseDuringEnter } from '../../reset/walk';
import { checkedBigInt } from '../common/integers';
import { systemAt } from '../common/system-at';

/** A timer's entry in the queue. */
export interface Alarm extends HeapEntry {
  deadline: bigint;
  /** Breaks ties: of two equal deadlines, the one that was set first rings first. */
  order: number;
  /** How many timers in a row have fired without time moving on. It detects an endless loop. */
  readonly chain: number;
  readonly owner: ObjectState;
  cancel(): void;
  /** Takes it out of the queue, and runs it. */
  ring(): void;
}

/** What runs a system's processors. `processor/scheduler.ts` implements it. */
export interface Runner {
  /** Whether a processor would run if time moved on. */
  readonly isBusy: boolean;
  /** Runs instructions that begin before `limit`. It returns false if none were left. */
  runBefore(limit: bigint): boolean;
  /** During a run, the time of the present instruction. */
  presentTime(): bigint;
  /** Ends the run after the present instruction. */
  endRun(): void;
  /** The same, if the run could otherwise pass `time`. */
  endRunBy(time: bigint): void;
  /** Time has jumped, because a snapshot was loaded. */
  restart(time: bigint): void;
}

/** One system's virtual time. */
export class Timeline {
  runner: Runner | undefined = undefined;
  /** Whether a processor is in the middle of a run. */
  isRunning = false;
  /** Whether the present `advanceTime` has been asked to return early. */
  isEnding = false;
  /** The alarm whose callback is running. */
  ringing: Alarm | undefined = undefined;
  /** Tells the monitor, when it follows real time, that the next deadline may have changed. */
  onAlarmSet: (() => void) | undefined = undefined;
  /** Has the monitor, when it follows real time, bring `now` up to date. */
  catchUp: (() => void) | undefined = undefined;
  /** Lets a waveform read the values with which the present instant ends. */
  beforeMove: (() => void) | undefined = undefined;
  readonly alarms = new Heap<Alarm>((one, other) =>
    one.deadline === other.deadline ? one.order < other.order : one.deadline < other.deadline,
  );
  /** Asks each running counter when it next reaches zero. One that is muted has no alarm for it. */
  readonly nextZeros = new Map<object, () => bigint | undefined>();
  private alarmsSet = 0;
  private time = 0n;

  /** During a run, the time is worked out only when it is asked for, which keeps accesses cheap. */
  get now(): bigint {
    if (this.isRunning) {
      const time = this.runner!.presentTime();
      if (time > this.time) this.time = time;
    }
    return this.time;
  }

  setAlarm(alarm: Alarm, deadline: bigint): void {
    alarm.deadline = deadline;
    alarm.order = this.alarmsSet++;
    this.alarms.add(alarm);
    if (this.isRunning) this.runner!.endRunBy(deadline);
  }

  moveTo(time: bigint): void {
    if (this.beforeMove && time !== this.time) this.beforeMove();
    this.time = time;
  }

  /** Runs the processors and the alarms up to `end`. Between any two, `goesOn` may end it early. */
  advanceTo(end: bigint, goesOn?: () => boolean): void {
    this.isEnding = false;
    while (!this.isEnding && (goesOn?.() ?? true)) {
      const next = this.alarms.first;
      const isDue = next !== undefined && next.deadline <= end;
      if (this.runner?.runBefore(isDue ? next.deadline : end)) continue;
      this.moveTo(isDue ? next.deadline : end);
      if (!isDue) return;
      this.ringing = next;
      try {
        next.ring();
      } finally {
        this.ringing = undefined;
      }
    }
  }

  /** Sets the time to a snapshot's, which may be earlier. */
  jumpTo(time: bigint): void {
    this.time = time;
    this.runner?.restart(time);
  }

  /** Makes `advanceTime` return after the present instruction, if a processor is running. */
  endAdvance(): void {
    this.isEnding = true;
    this.runner?.endRun();
  }
}

export const timelineOf = systemSlot(() => new Timeline());

/**
 * The virtual time of a system, or of an object's system, in nanoseconds since it was made.
 * QEMU: `qemu_clock_get_ns`.
 */
export function timeOf(systemOrObject: object): bigint {
  return timelineOf(systemAt(systemOrObject)).now;
}

/**
 * The time at which the next timer of a system, or of an object's system, is due, if one is set.
 * QEMU: `qemu_clock_deadline_ns_all`.
 */
export function nextDeadline(systemOrObject: object): bigint | undefined {
  return timelineOf(systemAt(systemOrObject)).alarms.first?.deadline;
}

/** The next deadline of a timer or zero of a counter, even a zero at which nothing is called. */
export function nextStop(systemOrObject: object): bigint | undefined {
  let next = nextDeadline(systemOrObject);
  for (const nextZero of timelineOf(systemAt(systemOrObject)).nextZeros.values()) {
    const zero = nextZero();
    if (zero !== undefined && (next === undefined || zero < next)) next = zero;
  }
  return next;
}

/**
 * Moves virtual time on, running each timer at its own deadline, and returns the new time. If a
 * timer throws, time stays at its deadline, and the later ones stay set. Processors run meanwhile,
 * and it returns early if one of them stops, as at an exit. QEMU: qtest's `clock_step`.
 */
export function advanceTime(systemOrObject: object, nanoseconds: number | bigint): bigint {
  const system = systemAt(systemOrObject);
  const timeline = timelineOf(system);
  const end = timeline.now + checkedBigInt(nanoseconds, 'The nanoseconds to advance by', 0);
  refuseDuringEnter(system, () => 'advance time');
  if (timeline.ringing) {
    throw new QomError(
      'time-in-progress',
      "Cannot advance time from a timer's callback. To wait there, set a timer with after().",
    );
  }
  if (timeline.isRunning) {
    throw new QomError(
      'time-in-progress',
      "Cannot advance time during a processor's access. To wait there, set a timer with after().",
    );
  }
  timeline.advanceTo(end);
  return timeline.now;
}
