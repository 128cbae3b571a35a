import { overrideOf, refusePromise, running } from '../../type/chaining';
import type { Method, Override } from '../../type/chaining';
import type { Host } from './shape';

/** An `@onRead` or `@onWrite` hook, for one register. */
export class Follower {
  /** The position of the hook's object among the device's hosts. */
  private readonly host: number;
  readonly method: string;
  private readonly index: number;
  private hook: Method | undefined = undefined;
  /** Set if that hook overrides nothing, so that there is no chaining to enforce. */
  private lone: Override | undefined = undefined;

  constructor(host: number, method: string, index: number) {
    this.host = host;
    this.method = method;
    this.index = index;
  }

  /** A read has no `previous`. */
  run(
    hosts: readonly Host[],
    value: number | bigint,
    previous: number | bigint | undefined,
  ): unknown {
    const host = hosts[this.host]!;
    // Looked up each time, so that a test's spy on the method is honoured.
    const hook = host[this.method] as Method;
    if (hook !== this.hook) {
      const override = overrideOf(hook);
      this.hook = hook;
      this.lone = override?.inherited ? undefined : override;
    }
    const { lone, index } = this;
    const body = lone?.body ?? hook;
    const outer = running.object;
    running.object = hosts[0];
    try {
      const result =
        previous === undefined
          ? body.call(host, value, index)
          : body.call(host, value, previous, index);
      if (result !== undefined && lone) refusePromise(result, lone, hosts[0]!);
      return result;
    } finally {
      running.object = outer;
    }
  }
}
