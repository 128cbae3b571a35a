import { checkChoice, checkOptions, checkOptionTypes } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { QomObject } from '../../object/core/qom-object';
import { stateOf, type ObjectState } from '../../object/core/state';
import { clockNodeOf, type Clock } from '../clocks/clock';
import type { ClockNode } from '../clocks/propagation';
import { divideRoundingUp, greatestCommonDivisor, rateFromHz } from '../clocks/rate';
import { checkInteger } from '../common/integers';
import { noteFixture } from './fixtures';
import { timelineOf, type Timeline } from './timeline';
import { Timer, whenOwnerStops } from './timer';

/** At zero, a `'periodic'` counter reloads on the next tick, and a `'one-shot'` one stops. */
export type CounterMode = 'periodic' | 'one-shot';

/** What drives a `DownCounter`, and what it calls. */
export type DownCounterOptions = {
  /** Runs as the count goes from 1 to 0. */
  readonly onZero?: () => void;
  /**
   * At the exact instant of a tick, the count is still the old one, unless the new one is 0.
   * QEMU: `PTIMER_POLICY_NO_COUNTER_ROUND_DOWN`.
   */
  readonly changesAfterEdge?: boolean;
} & (
  { readonly clock: Clock; readonly hz?: never } | { readonly hz: number; readonly clock?: never }
);

const MODES: readonly CounterMode[] = ['periodic', 'one-shot'];
/** Units get no finer than this, or a clock that takes ever new rates would slow the counter. */
const MAX_SUBDIVISION = 2n ** 256n;

/**
 * A counter that falls by one at each tick of a clock. It does no work between zeros: the count is
 * worked out when it is read. Unrealizing or finalizing its owner stops it. QEMU: `ptimer_state`.
 *
 * ```ts
 * private readonly counter = new DownCounter(this, { clock: this.pclk, onZero: () => this.expire() });
 * ```
 */
export class DownCounter {
  private readonly owner: ObjectState;
  private readonly source: Pick<ClockNode, 'rate' | 'counters'>;
  private readonly timer: Timer | undefined;
  private readonly changesAfterEdge: boolean;
  private mode: CounterMode | undefined = undefined;
  private release: (() => void) | undefined = undefined;
  private reloadValue = 0;
  private cyclesPerTick = 1;
  private isMuted = false;

  // The count was `settled` at the time `since`, with `progress` made towards the next tick.
  private timeline: Timeline;
  private since = 0n;
  private settled = 0;
  private progress = 0n;
  // Progress is in units that make it and both of these whole, so that nothing is rounded.
  private unitsPerCycle = 1n;
  private unitsPerNanosecond = 0n;

  constructor(owner: QomObject, options: DownCounterOptions) {
    this.owner = stateOf(owner);
    this.timeline = timelineOf(this.owner.system);
    checkOptions(options, ['clock', 'hz', 'onZero', 'changesAfterEdge'], 'DownCounter');
    checkOptionTypes(options, 'boolean', ['changesAfterEdge'], 'DownCounter');
    checkOptionTypes(options, 'function', ['onZero'], 'DownCounter');
    const { clock, hz, onZero, changesAfterEdge = false } = options;
    this.changesAfterEdge = changesAfterEdge;
    if ((clock === undefined) === (hz === undefined)) {
      throw new QomError(
        'invalid-argument',
        `A DownCounter of ${this.owner.type.className} takes either { clock } or { hz }. If the ` +
          'clock is a field, declare it before the counter, with = create(Clock).',
      );
    }
    this.source =
      clock === undefined
        ? { rate: rateFromHz(hz, "A counter's hz"), counters: undefined }
        : clockNodeOf(clock);
    this.timer =
      onZero &&
      new Timer(owner, () => {
        this.settle();
        this.schedule();
        return onZero();
      });
    noteFixture(this.owner, this);
  }

  /** The present count. Assigning it starts a fresh tick, and never calls `onZero`. */
  get count(): number {
    this.settle();
    return this.settled;
  }
  set count(count: number) {
    checkInteger(count, "A counter's count", 0);
    this.settle();
    this.settled = count;
    this.progress = 0n;
    this.timer?.cancel();
    this.schedule();
  }

  /** What a periodic counter takes one tick after zero, so its period is `reload + 1` ticks. */
  get reload(): number {
    return this.reloadValue;
  }
  set reload(reload: number) {
    checkInteger(reload, "A counter's reload", 0);
    this.settle();
    this.reloadValue = reload;
    this.schedule();
  }

  /** The clock cycles in one tick. Changing it starts a fresh tick. */
  get divider(): number {
    return this.cyclesPerTick;
  }
  set divider(divider: number) {
    checkInteger(divider, "A counter's divider", 1);
    if (divider === this.cyclesPerTick) return;
    this.settle();
    this.cyclesPerTick = divider;
    this.progress = 0n;
    this.schedule();
  }

  /**
   * While true, it counts on without calling `onZero`, and any stretch of time costs nothing. Set it
   * whenever another zero would change nothing, as when the interrupt is pending already.
   */
  get muted(): boolean {
    return this.isMuted;
  }
  set muted(muted: boolean) {
    if (Boolean(muted) === this.isMuted) return;
    this.settle();
    this.isMuted = !this.isMuted;
    this.timer?.cancel();
    this.schedule();
  }

  /** Whether it has been started, and has neither been stopped nor ended its one shot. */
  get running(): boolean {
    this.settle();
    return this.mode !== undefined;
  }

  /** Counts on from the present count. If it is running already, only the mode changes. */
  start(mode: CounterMode): void {
    checkChoice(mode, MODES, "a counter's mode");
    const { system } = stateOf(this.owner.object);
    if (!this.running) {
      this.timeline = timelineOf(system);
      this.since = this.timeline.now;
      this.progress = 0n;
      this.takeRate();
      this.release = this.subscribe();
    }
    this.mode = mode;
    this.schedule();
  }

  /** Holds the present count. */
  stop(): void {
    this.settle();
    this.halt();
    this.timer?.cancel();
  }

  private halt(): void {
    this.release?.();
    this.mode = this.release = undefined;
  }

  private subscribe(): () => void {
    const onRate = (): void => {
      this.settle();
      this.takeRate();
      this.schedule();
    };
    const counters = (this.source.counters ??= new Set()).add(onRate);
    const nextZero = (): bigint | undefined => {
      this.settle();
      return this.nextZero();
    };
    const nextZeros = this.timeline.nextZeros.set(this, nextZero);
    const forget = whenOwnerStops(this.owner, () => this.stop());
    return () => {
      counters.delete(onRate);
      nextZeros.delete(this);
      forget();
    };
  }

  /** Adopts the clock's present rate, keeping the fraction of a tick that has passed. */
  private takeRate(): void {
    const { cycles, nanoseconds } = this.source.rate;
    // The new rate's own units may be too coarse for the progress so far, so they are subdivided.
    const scaled = this.progress * nanoseconds;
    const needed = this.unitsPerCycle / greatestCommonDivisor(scaled, this.unitsPerCycle);
    const subdivision = needed < MAX_SUBDIVISION ? needed : MAX_SUBDIVISION;
    this.progress = (scaled * subdivision) / this.unitsPerCycle;
    this.unitsPerCycle = nanoseconds * subdivision;
    this.unitsPerNanosecond = cycles * subdivision;
  }

  private get unitsPerTick(): bigint {
    const { unitsPerCycle, cyclesPerTick } = this;
    return cyclesPerTick === 1 ? unitsPerCycle : unitsPerCycle * BigInt(cyclesPerTick);
  }

  /** Brings the count up to the present. */
  private settle(): void {
    if (this.mode === undefined) return;
    const { now } = this.timeline;
    if (now !== this.since) {
      const { unitsPerTick } = this;
      const units = this.progress + (now - this.since) * this.unitsPerNanosecond;
      let ticks = units / unitsPerTick;
      const isHeldBack = this.changesAfterEdge && ticks > 0n && units % unitsPerTick === 0n;
      if (isHeldBack && this.countAfter(ticks) !== 0) ticks--;
      this.since = now;
      this.progress = units - ticks * unitsPerTick;
      this.settled = this.countAfter(ticks);
    }
    if (this.settled === 0 && this.mode === 'one-shot') this.halt();
  }

  private countAfter(ticks: bigint): number {
    const left = this.settled - Number(ticks);
    if (left >= 0) return left;
    if (this.mode === 'one-shot') return 0;
    const sinceReload = (ticks - BigInt(this.settled) - 1n) % BigInt(this.reloadValue + 1);
    return this.reloadValue - Number(sinceReload);
  }

  /** When the count next falls to zero, if it ever does. The count must be settled. */
  private nextZero(): bigint | undefined {
    const { mode, settled, reloadValue } = this;
    const willReload = mode === 'periodic' && reloadValue > 0;
    const ticks = settled === 0 && willReload ? reloadValue + 1 : settled;
    if (!mode || ticks === 0 || this.unitsPerNanosecond === 0n) return undefined;
    const units = BigInt(ticks) * this.unitsPerTick - this.progress;
    return this.since + divideRoundingUp(units, this.unitsPerNanosecond);
  }

  /** Sets the timer for the next zero. The count must be settled. */
  private schedule(): void {
    const { timer } = this;
    // If the timer is due now, leave it: its callback reports that zero and schedules the next.
    if (!timer || timer.deadline === this.timeline.now) return;
    const deadline = this.isMuted ? undefined : this.nextZero();
    if (deadline === undefined) timer.cancel();
    else if (deadline !== timer.deadline) timer.at(deadline);
  }
}
