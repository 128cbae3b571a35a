// Gives processors their share of virtual time. An instruction happens at the edge of its
// processor's clock at which it begins, and the edges are counted from time zero. So the result is
// the same however the time is cut into steps. `advanceTime` lets the processors run up to the next
// deadline, and a timer that is due at an edge fires before that edge's instruction.

import { asLongDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { asCallback } from '../../object/core/callbacks';
import { systemSlot } from '../../object/core/slots';
import type { ObjectState } from '../../object/core/state';
import { clockNodeOf } from '../clocks/clock';
import type { ClockNode } from '../clocks/propagation';
import { divideRoundingUp, STOPPED, type Rate } from '../clocks/rate';
import { lesser } from '../memory/region/address';
import { timelineOf, type Runner, type Timeline } from '../time/timeline';
import type { Processor } from './processor';

/** The most cycles of one run, so that a processor can count them in 32 bits. */
export const MAX_CYCLES = 2n ** 30n;
/** When several processors are awake, they take turns of this many nanoseconds. */
const TURN_NS = 1000n;
/** How many runs in a row may take no cycle, before that counts as a loop. */
const MAX_EMPTY_RUNS = 100_000;

/** The time of a clock's edge, by its number. */
function timeOfEdge({ cycles, nanoseconds }: Rate, edge: bigint): bigint {
  // Most clocks have a period of whole nanoseconds, which saves a division at each timer's read.
  if (cycles === 1n) return edge * nanoseconds;
  return divideRoundingUp(edge * nanoseconds, cycles);
}

/** The number of the first edge at or after a time. */
function firstEdgeFrom({ cycles, nanoseconds }: Rate, time: bigint): bigint {
  return time === 0n ? 0n : ((time - 1n) * cycles) / nanoseconds + 1n;
}

/** One processor's place in time. */
export class Share {
  /** No instruction begins before this time. */
  readyAt = 0n;
  wasAwake = false;
  readonly clock: ClockNode;

  constructor(
    readonly owner: ObjectState,
    readonly processor: Processor,
  ) {
    this.clock = clockNodeOf(processor.clock);
  }

  get canRun(): boolean {
    return this.processor.state === 'awake' && this.clock.rate.cycles !== 0n;
  }
}

/** A system's processors, and the run that is in progress. */
export class Scheduler implements Runner {
  readonly shares = new Set<Share>();
  /** Whether time passes the processors by, as under `-accel qtest`. */
  isHeld = false;
  /** The emulator lowers this, to get control back often. */
  maxCycles = MAX_CYCLES;
  running: Share | undefined = undefined;
  private rate = STOPPED;
  private firstEdge = 0n;
  /** The run's instructions all begin before this time. */
  private limit = 0n;
  /** The value of `cyclesRun` for which `time` was worked out. */
  private cyclesAtTime = -1;
  private time = 0n;
  private emptyRuns = 0;

  constructor(private readonly timeline: Timeline) {
    timeline.runner = this;
  }

  get isBusy(): boolean {
    if (this.isHeld) return false;
    for (const share of this.shares) if (share.canRun) return true;
    return false;
  }

  get isOn(): boolean {
    return [...this.shares].some(({ processor }) => processor.state !== 'off');
  }

  restart(time: bigint): void {
    for (const share of this.shares) share.readyAt = time;
  }

  runBefore(limit: bigint): boolean {
    const { now } = this.timeline;
    let next: Share | undefined;
    let awake = 0;
    for (const share of this.shares) {
      const isAwake = !this.isHeld && share.canRun;
      if (isAwake && !share.wasAwake && share.readyAt < now) share.readyAt = now;
      share.wasAwake = isAwake;
      if (!isAwake) continue;
      awake++;
      if (!next || share.readyAt < next.readyAt) next = share;
    }
    if (!next || next.readyAt >= limit) return false;
    const endOfTurn = awake > 1 ? (next.readyAt / TURN_NS + 1n) * TURN_NS : limit;
    this.run(next, lesser(endOfTurn, limit));
    // Time leaves the last instruction behind, so that a snapshot need not say that it has run.
    if (awake === 1) this.moveTowards(next.readyAt, limit);
    return true;
  }

  presentTime(): bigint {
    const { cyclesRun } = this.running!.processor;
    if (cyclesRun === this.cyclesAtTime) return this.time;
    this.cyclesAtTime = cyclesRun;
    const time = timeOfEdge(this.rate, this.firstEdge + BigInt(cyclesRun));
    return (this.time = lesser(time, this.limit));
  }

  endRunBy(time: bigint): void {
    if (time < this.limit) this.endRun();
  }

  readonly endRun = (): void => this.running?.processor.endRun();

  private run(share: Share, limit: bigint): void {
    const { rate } = share.clock;
    const first = firstEdgeFrom(rate, share.readyAt);
    const available = firstEdgeFrom(rate, limit) - first;
    if (available <= 0n) return void (share.readyAt = timeOfEdge(rate, first));
    this.rate = rate;
    this.firstEdge = first;
    this.limit = limit;
    this.cyclesAtTime = -1;
    const cycles = Number(lesser(available, this.maxCycles));
    // What a device leaves for later, such as a reset, comes after the instruction that caused it.
    asLongDeviceWork(() => this.runCycles(share, cycles), this.endRun);
  }

  private runCycles(share: Share, cycles: number): void {
    const { owner, processor } = share;
    let taken: number | undefined;
    this.running = share;
    this.timeline.isRunning = true;
    try {
      taken = asCallback(owner, () => processor.run(cycles)) as number;
    } finally {
      // An instruction that threw takes its cycle, so that time moves on even if it throws again.
      const isValid = Number.isInteger(taken) && taken! >= 0;
      this.endCycles(share, isValid ? taken! : processor.cyclesRun + 1);
    }
    this.emptyRuns = taken === 0 ? this.emptyRuns + 1 : 0;
    if (Number.isInteger(taken) && taken >= 0 && this.emptyRuns < MAX_EMPTY_RUNS) return;
    throw new QomError(
      'invalid-value',
      `run() of the processor of ${owner.label()} returned ${taken}. Return the cycles that it ` +
        'took, which are at least one while it is awake.',
    );
  }

  /** Moves time to the last cycle that was run, and the processor to the edge after it. */
  private endCycles(share: Share, taken: number): void {
    const { rate, firstEdge, limit, timeline } = this;
    this.running = undefined;
    timeline.isRunning = false;
    if (taken === 0) return;
    const last = timeOfEdge(rate, firstEdge + BigInt(taken - 1));
    const next = timeOfEdge(rate, firstEdge + BigInt(taken));
    share.readyAt = next > last ? next : last + 1n;
    this.moveTowards(last, limit);
  }

  /** Moves time on to `goal`, but never past `limit` or a deadline. */
  private moveTowards(goal: bigint, limit: bigint): void {
    const { timeline } = this;
    const time = lesser(goal, lesser(timeline.alarms.first?.deadline ?? limit, limit));
    if (time > timeline.now) timeline.moveTo(time);
  }
}

export const schedulerOf = systemSlot((system) => new Scheduler(timelineOf(system)));
