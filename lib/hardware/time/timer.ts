import { checkCallback, isPromise } from '../../base/arguments';
import { asDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { asCallback } from '../../object/core/callbacks';
import type { QomObject } from '../../object/core/qom-object';
import { ObjectSlot } from '../../object/core/slots';
import { stateOf, type ObjectState } from '../../object/core/state';
import { Audience, trace } from '../../object/system/trace';
import { whenStopped } from '../../object/tree/lifetime';
import { checkedBigInt } from '../common/integers';
import { noteFixture } from './fixtures';
import { timelineOf, type Alarm, type Timeline } from './timeline';

declare module '../../object/system/trace' {
  interface TraceEvents {
    /** A timer that `object` owns is about to call back. */
    'timer-fire': { readonly object: QomObject };
  }
}

const audience = new Audience('timer-fire');

/** How many timers may fire in a row without time moving on, before that counts as a loop. */
const MAX_CHAIN = 100_000;

/** The timers of each owner that are set, so that one clean-up can cancel them all. */
const alarmsByOwner = new ObjectSlot<Set<TimerAlarm> | undefined>();

function alarmsOf(owner: ObjectState): Set<TimerAlarm> {
  const known = alarmsByOwner.get(owner);
  if (known) return known;
  const alarms = new Set<TimerAlarm>();
  alarmsByOwner.set(owner, alarms);
  whenOwnerStops(owner, () => {
    for (const alarm of alarms) alarm.cancel();
    alarmsByOwner.set(owner, undefined);
  });
  return alarms;
}

class TimerAlarm implements Alarm {
  deadline = 0n;
  order = 0;
  position = 0;
  chain = 0;
  /** The timeline that it is queued on, or undefined if the timer is not set. */
  timeline: Timeline | undefined = undefined;

  constructor(
    readonly owner: ObjectState,
    private readonly callback: () => unknown,
  ) {}

  set(time: bigint): void {
    const timeline = timelineOf(stateOf(this.owner.object).system);
    const { now, ringing } = timeline;
    const chain = ringing && time <= now ? ringing.chain + 1 : 0;
    if (chain > MAX_CHAIN) {
      throw new QomError(
        'timer-loop',
        `A timer of ${this.owner.label()} keeps being set for the present, ${now} ns, so time ` +
          'cannot move on. Give it a delay of at least 1 ns.',
      );
    }
    this.chain = chain;
    if (this.timeline) this.timeline.alarms.remove(this);
    else alarmsOf(this.owner).add(this);
    this.timeline = timeline;
    timeline.setAlarm(this, time < now ? now : time);
    timeline.onAlarmSet?.();
  }

  cancel(): void {
    if (!this.timeline) return;
    this.timeline.alarms.remove(this);
    alarmsOf(this.owner).delete(this);
    this.timeline = undefined;
  }

  ring(): void {
    this.cancel();
    asDeviceWork(() => {
      const { object, system } = this.owner;
      if (audience.isIn(system)) trace(system, 'timer-fire', { object });
      if (!isPromise(asCallback(this.owner, this.callback))) return;
      throw new QomError(
        'async-hook',
        `A timer of ${this.owner.label()} returned a promise, but virtual time does not wait for ` +
          'one. Remove async, and set the timer again for what comes later.',
      );
    });
  }
}

/**
 * Calls back once, at a moment of virtual time. Unrealizing or finalizing its owner cancels it.
 * QEMU: `QEMUTimer`.
 *
 * ```ts
 * private readonly timeout = new Timer(this, () => this.irq.raise());
 * ```
 */
export class Timer {
  private readonly alarm: TimerAlarm;

  constructor(owner: QomObject, callback: () => void) {
    checkCallback(callback, "A timer's callback");
    this.alarm = new TimerAlarm(stateOf(owner), callback);
    noteFixture(this.alarm.owner, this);
  }

  /** When it is due, or `undefined` if it is not set. */
  get deadline(): bigint | undefined {
    return this.alarm.timeline && this.alarm.deadline;
  }

  /** Sets it for a time in nanoseconds, in place of any other. A time that has passed means now. */
  at(time: number | bigint): void {
    this.alarm.set(checkedBigInt(time, "A timer's deadline in nanoseconds", 0));
  }

  /** Sets it for so many nanoseconds from now, in place of any other time. */
  after(delay: number | bigint): void {
    const { now } = timelineOf(this.alarm.owner.system);
    this.alarm.set(now + checkedBigInt(delay, "A timer's delay in nanoseconds", 0));
  }

  /** Unsets it, if it is set. */
  cancel(): void {
    this.alarm.cancel();
  }
}

/**
 * Calls `stop` once, when `owner` is next unrealized or finalized. An owner that is not realized
 * gets no unrealize, so its ancestors are watched too. Returns a function that cancels this.
 */
export function whenOwnerStops(owner: ObjectState, stop: () => void): () => void {
  const removers: (() => void)[] = [];
  const forget = (): void => removers.forEach((remove) => remove());
  const watch = (ancestor: ObjectState): void => {
    const onStopped = (): void => {
      if (!owner.isWithin(ancestor)) return;
      forget();
      stop();
    };
    removers.push(whenStopped(ancestor, onStopped));
  };
  watch(owner);
  for (let at = owner; !at.locked && at.parent; at = at.parent) watch(at.parent);
  return forget;
}
