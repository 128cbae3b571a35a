import type { ObjectState } from '../../../object/core/state';
import { overrideOf, refusePromise, running } from '../../../type/hooks/chaining';
import type { Method, Override } from '../../../type/hooks/chaining';
import type { Maker } from './own-code';
import type { Host } from '../layout/register-member';

/** An `@onRead` or `@onWrite` hook, for one register. */
export interface Follower {
  /** The position of the hook's object among the device's hosts. */
  readonly host: number;
  readonly method: string;
  readonly index: number;
}

/** The device that an access reaches. */
export interface Target {
  readonly state: ObjectState;
  /** The device, then its groups. */
  readonly hosts: readonly Host[];
}

type Value = number | bigint;

/** Runs a register's hooks. A read has no `previous`, and gives what the guest is to see. */
export type RunHooks = (target: Target, value: Value, previous?: Value) => Value;

const TOOLS = { running, refusePromise };

/** Links hooks into one function for all the devices of a type. `hosts` are any one device's. */
export function linkHooks(
  followers: readonly Follower[],
  hosts: readonly Host[],
  maker: Maker,
): RunHooks | undefined {
  return followers.reduceRight<RunHooks | undefined>((next, follower) => {
    const hook = (Object.getPrototypeOf(hosts[follower.host]) as Host)[follower.method];
    const override = overrideOf(hook);
    // A hook that overrides nothing has no chaining to enforce.
    return maker(makeLink, follower, hook, override?.inherited ? undefined : override, next, TOOLS);
  }, undefined);
}

/** For a `Maker`, so it uses only its arguments. */
function makeLink(
  { host: at, method, index }: Follower,
  classHook: unknown,
  lone: Override | undefined,
  next: RunHooks | undefined,
  { running, refusePromise }: typeof TOOLS,
): RunHooks {
  const body = lone?.body;
  return (target, value, previous) => {
    const host = target.hosts[at]!;
    // Looked up each time, so that a test's spy on the method is honoured.
    const hook = host[method] as Method;
    const isRead = previous === undefined;
    const outer = running.object;
    running.object = target.state.object;
    let result: unknown;
    try {
      if (body === undefined || hook !== classHook) {
        result = isRead ? hook.call(host, value, index) : hook.call(host, value, previous, index);
      } else {
        result = isRead ? body.call(host, value, index) : body.call(host, value, previous, index);
        if (result !== undefined) refusePromise(result, lone!, target.state.object);
      }
    } finally {
      running.object = outer;
    }
    if (isRead && (typeof result === 'number' || typeof result === 'bigint')) value = result;
    // A hook may finalize its own device, as an eject register does. That ends the access.
    return next === undefined || target.state.finalized ? value : next(target, value, previous);
  };
}
