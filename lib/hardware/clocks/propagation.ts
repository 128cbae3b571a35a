import { beginDeviceWork, endDeviceWork } from '../../base/device-work';
import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import type { QomObject } from '../../object/core/qom-object';
import type { ObjectState } from '../../object/core/state';
import { Audience, trace } from '../../object/system/trace';
import { hzOf, isSameRate, rateOf, STOPPED, type Rate } from './rate';

declare module '../../object/system/trace' {
  interface TraceEvents {
    /** The `Clock` that is `object` has a new rate. 0 means stopped. */
    'clock-change': { readonly object: QomObject; readonly hz: number };
  }
}

const audience = new Audience('clock-change');

/** Hooks that set clocks nest once for each device in a path. This many means feedback. */
const MAX_NESTING = 200;

let nesting = 0;

/** A clock that a device declares, with the `@onClock` methods to run around a change. */
export interface ClockPort {
  readonly owner: ObjectState;
  readonly direction: 'in' | 'out';
  readonly before: readonly (() => void)[];
  readonly after: readonly (() => void)[];
}

/** The hidden state of a `Clock`: its rate, its source and the clocks that it drives. */
export class ClockNode {
  rate = STOPPED;
  multiplyHzBy = 1n;
  divideHzBy = 1n;
  source: ClockNode | undefined = undefined;
  sinks: Set<ClockNode> | undefined = undefined;
  /** A callback for each running `DownCounter`. Unlike hooks, they also run at `connectClock`. */
  counters: Set<() => void> | undefined = undefined;
  declared: ClockPort | undefined = undefined;

  constructor(readonly state: ObjectState) {}

  /** The declaration, for as long as the clock is still a child of that device. */
  get port(): ClockPort | undefined {
    return this.declared?.owner === this.state.parent ? this.declared : undefined;
  }

  get output(): Rate {
    return rateOf(this.rate.cycles * this.multiplyHzBy, this.rate.nanoseconds * this.divideHzBy);
  }

  follow(source: ClockNode): void {
    this.source = source;
    (source.sinks ??= new Set()).add(this);
    spread([this], (node) => node.source!.output, undefined);
  }

  disconnect(): void {
    this.source?.sinks!.delete(this);
    this.source = undefined;
  }

  store(rate: Rate): void {
    this.rate = rate;
    for (const counter of this.counters ?? []) counter();
    const { object, system } = this.state;
    if (audience.isIn(system)) trace(system, 'clock-change', { object, hz: hzOf(rate) });
  }
}

/** Sets the rate of `origin` and all that it drives. Errors of hooks are thrown at the end. */
export function propagate(origin: ClockNode, rate: Rate): void {
  if (nesting >= MAX_NESTING) {
    throw new QomError(
      'cycle',
      `The rate of ${origin.state.label()} never settles: an @onClock method changes a clock that ` +
        'leads back to it. Break the loop.',
    );
  }
  const failures = new Failures();
  // If the rate is the same, the ratio may still have changed, so start from the sinks.
  const first = isSameRate(origin.rate, rate) ? [...(origin.sinks ?? [])] : [origin];
  nesting++;
  beginDeviceWork();
  try {
    spread(
      first,
      (node) => (node === origin ? rate : (node.source?.output ?? node.rate)),
      failures,
    );
  } finally {
    nesting--;
    failures.attempt(endDeviceWork);
  }
  failures.throwIfAny();
}

/** Updates clocks depth first and newest first, as QEMU does. Without `failures`, no hook runs. */
function spread(
  pending: ClockNode[],
  rateFor: (node: ClockNode) => Rate,
  failures: Failures | undefined,
): void {
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isSameRate(node.rate, rateFor(node))) continue;
    for (const hook of node.port?.before ?? []) failures?.attempt(hook);
    // Asked again, since a hook may have changed the source.
    node.store(rateFor(node));
    for (const hook of node.port?.after ?? []) failures?.attempt(hook);
    for (const sink of node.sinks ?? []) pending.push(sink);
  }
}
