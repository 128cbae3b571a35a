// Virtual time, after QEMU_CLOCK_VIRTUAL. Each system has a timeline, which moves only when
// `advanceTime` is called. A `Timer` queues an alarm on it, and a `DownCounter` uses a `Timer`.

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

/** One system's virtual time. */
export class Timeline {
  now = 0n;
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

  setAlarm(alarm: Alarm, deadline: bigint): void {
    alarm.deadline = deadline;
    alarm.order = this.alarmsSet++;
    this.alarms.add(alarm);
  }

  moveTo(time: bigint): void {
    if (this.beforeMove && time !== this.now) this.beforeMove();
    this.now = time;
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
 * timer throws, time stays at its deadline, and the later ones stay set. QEMU: qtest's
 * `clock_step`.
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
  const { alarms } = timeline;
  try {
    for (let next = alarms.first; next && next.deadline <= end; next = alarms.first) {
      timeline.moveTo(next.deadline);
      timeline.ringing = next;
      next.ring();
    }
  } finally {
    timeline.ringing = undefined;
  }
  timeline.moveTo(end);
  return end;
}
