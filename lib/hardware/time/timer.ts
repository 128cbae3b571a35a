import { checkCallback, isPromise } from '../../base/arguments';
import type { QomObject } from '../../object/core/qom-object';
import { ObjectSlot } from '../../object/core/slots';
import { stateOf } from '../../object/core/state';
import type { ObjectState } from '../../object/core/state';
import { onBehalfOf } from '../../object/system/system';
import { QomError } from '../../base/error';
import { beginDeviceWork, endDeviceWork, failDeviceWork } from '../common/device-work';
import { checkedBigInt } from '../common/integers';
import { whenOwnerStops } from './owner';
import { timelineOf } from './timeline';
import type { Alarm, Timeline } from './timeline';

/** Timers that set each other for one instant this often would do so for ever. */
const MAX_CHAIN = 100_000;

/** One owner's timers that are set. They share a clean-up, so that setting one allocates none. */
class Roster {
  private readonly alarms: TimerAlarm[] = [];
  private isWatching = false;

  constructor(readonly owner: ObjectState) {}

  add(alarm: TimerAlarm): void {
    alarm.rosterPosition = this.alarms.push(alarm) - 1;
    if (this.isWatching) return;
    this.isWatching = true;
    whenOwnerStops(this.owner, () => {
      this.isWatching = false;
      while (this.alarms.length > 0) this.alarms.at(-1)!.cancel();
    });
  }

  remove(alarm: TimerAlarm): void {
    const last = this.alarms.pop()!;
    if (last === alarm) return;
    last.rosterPosition = alarm.rosterPosition;
    this.alarms[last.rosterPosition] = last;
  }
}

const rosters = new ObjectSlot<Roster>();

function rosterOf(owner: ObjectState): Roster {
  let roster = rosters.get(owner);
  if (!roster) rosters.set(owner, (roster = new Roster(owner)));
  return roster;
}

class TimerAlarm implements Alarm {
  deadline = 0n;
  order = 0;
  position = 0;
  chain = 0;
  /** Where it is queued, if it is. */
  timeline: Timeline | undefined = undefined;
  rosterPosition = 0;

  constructor(
    private readonly roster: Roster,
    private readonly callback: () => unknown,
  ) {}

  get owner(): ObjectState {
    return this.roster.owner;
  }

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
    else this.roster.add(this);
    this.timeline = timeline;
    timeline.alarms.add(this, time < now ? now : time);
    timeline.onAlarmSet?.();
  }

  cancel(): void {
    if (!this.timeline) return;
    this.timeline.alarms.remove(this);
    this.roster.remove(this);
    this.timeline = undefined;
  }

  ring(): void {
    this.cancel();
    beginDeviceWork();
    try {
      if (isPromise(onBehalfOf(this.owner.object, this.callback))) {
        throw new QomError(
          'async-hook',
          `A timer of ${this.owner.label()} returned a promise, but virtual time does not wait for ` +
            'one. Remove async, and set the timer again for what comes later.',
        );
      }
    } catch (error) {
      throw failDeviceWork(error);
    }
    endDeviceWork();
  }
}

/**
 * Calls back once, at a moment of virtual time. Unrealizing or finalizing its owner cancels it.
 *
 * ```ts
 * private readonly timeout = new Timer(this, () => this.irq.raise());
 * ```
 */
export class Timer {
  private readonly alarm: TimerAlarm;

  constructor(owner: QomObject, callback: () => void) {
    checkCallback(callback, "A timer's callback");
    this.alarm = new TimerAlarm(rosterOf(stateOf(owner)), callback);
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
