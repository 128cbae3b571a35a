// Clocks, after QEMU's hw/clock.h. A clock carries a rate, not ticks. It has at most one source,
// and passes each change on to its sinks (propagation.ts). Rates are exact fractions (rate.ts).

import { checkOptions } from '../../base/arguments';
import { QomError } from '../../base/error';
import { noteUse } from '../../device/unrealized-uses';
import { QomObject } from '../../object/core/qom-object';
import { ownState } from '../../object/core/state';
import { refuseDuringEnter } from '../../reset/walk';
import { cast } from '../../type/queries/casts';
import { registerBuiltIn } from '../../type/registry/register';
import { recordConnection } from '../common/connections';
import { checkedBigInt } from '../common/integers';
import { ClockNode, propagate } from './propagation';
import { divideRoundingUp, hzOf, rateFromHz, rateFromPeriod } from './rate';

const NODE = Symbol('typeqom.clock');

/**
 * The type `clock`: a frequency that passes from one device to the next. It starts stopped.
 * QEMU: `Clock`.
 */
export class Clock extends QomObject {
  /** @internal */
  declare readonly [NODE]: ClockNode;

  constructor() {
    super();
    Object.defineProperty(this, NODE, { value: new ClockNode(ownState(this)) });
  }

  /** Cycles per second, or 0 if it is stopped. */
  get hz(): number {
    return hzOf(this[NODE].rate);
  }

  /** Nanoseconds per cycle, or 0 if it is stopped. */
  get period(): number {
    const { cycles, nanoseconds } = this[NODE].rate;
    return cycles === 0n ? 0 : Number(nanoseconds) / Number(cycles);
  }

  /** How many whole cycles fit in so many nanoseconds, at the present rate. */
  cyclesIn(nanoseconds: number | bigint): bigint {
    const { rate } = this[NODE];
    return (
      (checkedBigInt(nanoseconds, 'A time in nanoseconds', 0) * rate.cycles) / rate.nanoseconds
    );
  }

  /** The nanoseconds that so many cycles take, rounded up, or `undefined` if it is stopped. */
  durationOf(cycles: number | bigint): bigint | undefined {
    const { rate } = this[NODE];
    const scaled = checkedBigInt(cycles, 'A count of cycles', 0) * rate.nanoseconds;
    return rate.cycles === 0n ? undefined : divideRoundingUp(scaled, rate.cycles);
  }

  protected override finalize(): void {
    const node = this[NODE];
    node.disconnect();
    for (const sink of node.sinks ?? []) sink.disconnect();
  }
}

registerBuiltIn({ name: 'clock', class: Clock });

/** @internal */
export function clockNodeOf(clock: Clock): ClockNode {
  return cast(clock, Clock)[NODE];
}

function nodeToDrive(clock: Clock): ClockNode {
  const node = clockNodeOf(clock);
  refuseDuringEnter(node.state.system, () => `change the clock ${node.state.label()}`);
  return node;
}

/** A frequency, or a period in nanoseconds. Either may have decimals, and 0 means stopped. */
export type ClockRate =
  | { readonly hz: number | bigint; readonly period?: never }
  | { readonly period: number | bigint; readonly hz?: never };

/**
 * Sets the rate of a clock that has no source, and so of all that follow it.
 * QEMU: `clock_update_hz`.
 */
export function setClock(clock: Clock, rate: ClockRate): void {
  const node = nodeToDrive(clock);
  checkOptions(rate, ['hz', 'period'], 'setClock');
  const { hz, period } = rate;
  if ((hz === undefined) === (period === undefined)) {
    throw new QomError('invalid-argument', 'setClock takes either { hz } or { period }.');
  }
  if (node.source) {
    throw new QomError(
      'clock-has-source',
      `Cannot set ${node.state.label()}: it follows ${node.source.state.label()}. Set that instead.`,
    );
  }
  propagate(
    node,
    hz === undefined ? rateFromPeriod(period, "A clock's period") : rateFromHz(hz, "A clock's hz"),
  );
}

/** How the frequency of a clock's sinks differs from its own. Each integer is 1 by default. */
export interface ClockRatio {
  /** 0 stops them. */
  readonly multiplyHzBy?: number;
  readonly divideHzBy?: number;
}

/**
 * Scales the frequency that a clock gives its sinks, in place of any earlier ratio.
 * QEMU: `clock_set_mul_div`.
 *
 * ```ts
 * setClockRatio(this.out, { divideHzBy: 4 });
 * ```
 */
export function setClockRatio(clock: Clock, ratio: ClockRatio): void {
  const node = nodeToDrive(clock);
  checkOptions(ratio, ['multiplyHzBy', 'divideHzBy'], 'setClockRatio');
  const { multiplyHzBy = 1, divideHzBy = 1 } = ratio;
  [node.multiplyHzBy, node.divideHzBy] = [
    checkedBigInt(multiplyHzBy, "A clock's multiplyHzBy", 0),
    checkedBigInt(divideHzBy, "A clock's divideHzBy", 1),
  ];
  propagate(node, node.rate);
}

/**
 * Makes `sink` follow `source`, without running `@onClock` methods. Connect a device's input before
 * it is realized. A connection made in a `realize` hook ends at unrealize.
 * QEMU: `clock_set_source`.
 */
export function connectClock(source: Clock, sink: Clock): void {
  const [from, to] = [clockNodeOf(source), nodeToDrive(sink)];
  checkConnection(from, to);
  to.follow(from);
  for (const { state } of [from, to]) noteUse(state, 'clocked', () => to.source === from);
  recordConnection(() => {
    if (to.source === from) to.disconnect();
  });
}

function checkConnection(from: ClockNode, to: ClockNode): void {
  const refusal = (): string => `Cannot make ${to.state.label()} follow ${from.state.label()}`;
  if (to.source) {
    throw new QomError(
      'clock-has-source',
      `${refusal()}: it follows ${to.source.state.label()} already. To switch between sources, ` +
        'give a device an input for each, and have it set an output.',
    );
  }
  if (to.port?.direction === 'in' && to.port.owner.locked) {
    throw new QomError(
      'already-realized',
      `${refusal()}: its device is realized. Call connectClock() before realize().`,
    );
  }
  if (from.state.system !== to.state.system && from.state.isInTree() && to.state.isInTree()) {
    throw new QomError('wrong-system', `${refusal()}: they are in different systems.`);
  }
  let root = from;
  // Only a clock with sinks can be upstream, and skipping the walk keeps long chains linear.
  if (to.sinks?.size) while (root.source) root = root.source;
  if (root === to) {
    throw new QomError(
      'cycle',
      `${refusal()}: it would drive itself. The source is the first argument.`,
    );
  }
}
