import type { ObjectState } from '../../object/core/state';
import { QomError } from '../../base/error';
import { Failures } from '../../base/failures';
import { beginDeviceWork, endDeviceWork } from '../common/device-work';
import { isSameRate, rateOf, STOPPED } from './rate';
import type { Rate } from './rate';

/** Hooks that set clocks nest once for each device in a path. This many means feedback. */
const MAX_NESTING = 200;

let nesting = 0;

/** What a device has declared one of its clocks to be. */
export interface ClockPort {
  readonly owner: ObjectState;
  readonly direction: 'in' | 'out';
  readonly before: readonly (() => void)[];
  readonly after: readonly (() => void)[];
}

/** One clock's place among those that drive each other. */
export class ClockNode {
  rate = STOPPED;
  multiplyHzBy = 1n;
  divideHzBy = 1n;
  source: ClockNode | undefined = undefined;
  followers: Set<ClockNode> | undefined = undefined;
  /** The running counters. They run no user code, and hear even of what hooks do not. */
  counters: Set<() => void> | undefined = undefined;
  declared: ClockPort | undefined = undefined;

  constructor(readonly state: ObjectState) {}

  /** A clock that has left its device is no port of it. */
  get port(): ClockPort | undefined {
    return this.declared?.owner === this.state.parent ? this.declared : undefined;
  }

  get output(): Rate {
    return rateOf(this.rate.cycles * this.multiplyHzBy, this.rate.nanoseconds * this.divideHzBy);
  }

  follow(source: ClockNode): void {
    this.source = source;
    (source.followers ??= new Set()).add(this);
    spread([this], (node) => node.source!.output, undefined);
  }

  disconnect(): void {
    this.source?.followers!.delete(this);
    this.source = undefined;
  }

  store(rate: Rate): void {
    this.rate = rate;
    for (const counter of this.counters ?? []) counter();
  }
}

/** Gives `origin` a rate, and passes on what comes of it. A hook that throws stops nothing. */
export function propagate(origin: ClockNode, rate: Rate): void {
  if (nesting >= MAX_NESTING) {
    throw new QomError(
      'cycle',
      `The rate of ${origin.state.label()} never settles: an @onClock method changes a clock that ` +
        'leads back to it. Break the loop.',
    );
  }
  const failures = new Failures();
  // With the same rate, it is the ratio that may have changed.
  const first = isSameRate(origin.rate, rate) ? [...(origin.followers ?? [])] : [origin];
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

/** Depth first and newest first, as in QEMU. Hooks run only if their errors have a place to go. */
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
    for (const follower of node.followers ?? []) pending.push(follower);
  }
}
