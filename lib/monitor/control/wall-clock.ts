import { messageOf } from '../../base/error';
import { advanceTime, nextDeadline, timeOf, timelineOf } from '../../hardware/time/timeline';
import type { System } from '../../object/system/system';
import { warn } from '../../object/system/trace';

/** Timers get this much of the host's time in one go, so that a busy board still answers. */
const SLICE_NS = 10_000_000n;
/** A longer delay overflows `setTimeout`. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Keeps a system's virtual time in step with the host's. Time does not tick: it catches up when
 * `sync` is called, and a host timer calls `sync` when the next virtual timer is due.
 */
export class WallClock {
  /** Host time minus virtual time, in nanoseconds. Undefined while stopped. */
  private offset: bigint | undefined = undefined;
  private timeout: NodeJS.Timeout | undefined = undefined;
  private isScheduling = false;
  private isSyncing = false;

  constructor(private readonly system: System) {}

  start(): void {
    this.offset = process.hrtime.bigint() - timeOf(this.system);
    const timeline = timelineOf(this.system);
    timeline.onAlarmSet = (): void => this.scheduleSoon();
    timeline.catchUp = (): void => this.sync();
    this.scheduleSoon();
  }

  stop(): void {
    this.offset = undefined;
    const timeline = timelineOf(this.system);
    timeline.onAlarmSet = timeline.catchUp = undefined;
    clearTimeout(this.timeout);
  }

  sync(): void {
    const { ringing, isRunning } = timelineOf(this.system);
    if (this.offset === undefined || this.isSyncing || ringing || isRunning) return;
    this.isSyncing = true;
    try {
      this.catchUp(this.offset);
    } finally {
      this.isSyncing = false;
    }
  }

  private catchUp(offset: bigint): void {
    const { system } = this;
    const began = process.hrtime.bigint();
    const target = began - offset;
    // A timer's callback may stop or restart this clock, which changes the offset.
    while (this.offset === offset) {
      const deadline = nextDeadline(system);
      const isDue = deadline !== undefined && deadline <= target;
      const step = (isDue ? deadline : target) - timeOf(system);
      // The program has advanced time itself: go on from there.
      if (step < 0n) return this.start();
      try {
        advanceTime(system, step);
      } catch (error) {
        warn(system, `A timer failed at ${timeOf(system)} ns: ${messageOf(error)}`);
      }
      if (!isDue) return;
      // The timers are slower than real time. Give up the lost time, or the lag would keep growing.
      if (this.offset === offset && process.hrtime.bigint() - began > SLICE_NS) return this.start();
    }
  }

  /** Sets the host's timer in a microtask, so once for however many virtual timers were set. */
  private scheduleSoon(): void {
    if (this.isScheduling) return;
    this.isScheduling = true;
    queueMicrotask(() => {
      this.isScheduling = false;
      this.schedule();
    });
  }

  private schedule(): void {
    clearTimeout(this.timeout);
    const deadline = nextDeadline(this.system);
    if (this.offset === undefined || deadline === undefined) return;
    const delay = Math.ceil(Number(deadline + this.offset - process.hrtime.bigint()) / 1e6);
    const wake = (): void => {
      this.sync();
      this.scheduleSoon();
    };
    this.timeout = setTimeout(wake, Math.min(Math.max(delay, 0), MAX_DELAY_MS));
  }
}
