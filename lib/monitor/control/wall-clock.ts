import { messageOf } from '../../base/error';
import { schedulerOf, type Scheduler } from '../../hardware/processor/scheduler';
import { advanceTime, nextDeadline, timeOf, timelineOf } from '../../hardware/time/timeline';
import type { System } from '../../object/system/system';
import { warn } from '../../object/system/trace';
import { SliceRunner } from './slice-runner';

/** Timers get this much of the host's time in one go, so that a busy board still answers. */
const SLICE_NS = 10_000_000n;
/** A processor may get this far ahead or behind, and make up for it in its next sleeps. */
const MAX_DRIFT_NS = 50_000_000n;
/** A longer delay overflows `setTimeout`. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/**
 * Keeps a system's virtual time in step with the host's. Time does not tick: it catches up when
 * `sync` is called, and a host timer calls `sync` when the next virtual timer is due. While a
 * processor is awake, its instructions move time instead, as fast as the host can run them.
 */
export class WallClock {
  /** Host time minus virtual time, in nanoseconds. Undefined while stopped. */
  private offset: bigint | undefined = undefined;
  private timeout: NodeJS.Timeout | undefined = undefined;
  private immediate: NodeJS.Immediate | undefined = undefined;
  private isScheduling = false;
  private isSyncing = false;
  private readonly scheduler: Scheduler;
  private readonly slices: SliceRunner;

  /** With `waits` false, time skips to the next deadline whenever no processor is awake. */
  constructor(
    private readonly system: System,
    private readonly waits: boolean,
  ) {
    this.scheduler = schedulerOf(system);
    this.slices = new SliceRunner(system);
  }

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
    this.slices.end();
    this.unschedule();
  }

  sync(): void {
    if (this.waits) this.moveTime(() => this.catchUp(false));
  }

  /** Runs `move`, unless the clock is stopped or time is moving already. */
  private moveTime(move: () => void): void {
    const { ringing, isRunning } = timelineOf(this.system);
    if (this.offset === undefined || this.isSyncing || ringing || isRunning) return;
    this.isSyncing = true;
    try {
      move();
    } finally {
      this.isSyncing = false;
    }
  }

  /** Unless it `runsProcessors`, it ends as soon as one is awake, and leaves that to the host timer. */
  private catchUp(runsProcessors: boolean): void {
    const { system, scheduler, offset } = this;
    const began = process.hrtime.bigint();
    const target = began - offset!;
    // A timer's callback may stop or restart this clock, which changes the offset.
    while (this.offset === offset) {
      if (scheduler.isBusy) {
        if (!runsProcessors) return this.scheduleSoon();
        this.slices.run(() => scheduler.isBusy);
        if (scheduler.isBusy) return this.limitDrift(offset);
      } else {
        const deadline = nextDeadline(system);
        const isDue = deadline !== undefined && deadline <= target;
        const step = (isDue ? deadline : target) - timeOf(system);
        if (step < 0n && -step <= MAX_DRIFT_NS && scheduler.isOn) return;
        // The program or a processor has advanced time itself: go on from there.
        if (step < 0n) return this.start();
        this.advance(step);
        if (!isDue) return;
      }
      if (process.hrtime.bigint() - began > SLICE_NS) return this.limitDrift(offset);
    }
  }

  /** Forgets a long lag behind the host or lead over it, which would distort all later sleeps. */
  private limitDrift(offset: bigint | undefined): void {
    if (this.offset !== offset) return;
    const lag = process.hrtime.bigint() - offset! - timeOf(this.system);
    if (lag > MAX_DRIFT_NS || -lag > MAX_DRIFT_NS || !this.scheduler.isOn) this.start();
  }

  private advance(step: bigint): void {
    try {
      advanceTime(this.system, step);
    } catch (error) {
      warn(this.system, `A timer failed at ${timeOf(this.system)} ns: ${messageOf(error)}`);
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
    this.unschedule();
    if (this.offset === undefined) return;
    const deadline = nextDeadline(this.system);
    if (this.scheduler.isBusy || (!this.waits && deadline !== undefined)) {
      this.immediate = setImmediate(this.wake);
    } else if (deadline !== undefined) {
      const delay = Math.ceil(Number(deadline + this.offset - process.hrtime.bigint()) / 1e6);
      this.timeout = setTimeout(this.wake, Math.min(Math.max(delay, 0), MAX_DELAY_MS));
    }
  }

  private unschedule(): void {
    clearTimeout(this.timeout);
    clearImmediate(this.immediate);
  }

  private readonly wake = (): void => {
    const hasWork = (): boolean => this.scheduler.isBusy || nextDeadline(this.system) !== undefined;
    this.moveTime(() => (this.waits ? this.catchUp(true) : this.slices.run(hasWork)));
    this.scheduleSoon();
  };
}
