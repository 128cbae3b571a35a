import type { ObjectState } from '../../../object/core/state';
import { refusePromise } from '../../../type/hooks/chaining';
import { overrideOf, type Method, type Override } from '../../../type/hooks/overrides';
import type { RegisterHook } from '../layout/register';
import type { Bank } from '../layout/register-member';
import type { Maker } from './own-code';

/** The device that an access reaches. */
export interface Target {
  readonly state: ObjectState;
  /** The device, then its groups. */
  readonly banks: readonly Bank[];
}

type Value = number | bigint;

/**
 * Runs a register's hooks of one kind. It returns the value as they leave it, or `undefined` if one
 * vetoes a write. A read has no `previous`.
 */
export type RunHooks = (target: Target, value: Value, previous?: Value) => Value | undefined;

const TOOLS = { refusePromise };

/** Chains hooks into one function that serves a whole type. `banks` may be any one device's. */
export function resolveRegisterHooks(
  hooks: readonly RegisterHook[],
  banks: readonly Bank[],
  maker: Maker,
): RunHooks | undefined {
  return hooks.reduceRight<RunHooks | undefined>((next, hook) => {
    const fn = (Object.getPrototypeOf(banks[hook.bank]) as Bank)[hook.method];
    const override = overrideOf(fn);
    // A hook that overrides nothing has no `super` call to check, so its wrapper can be skipped.
    return maker(makeLink, hook, fn, override?.inherited ? undefined : override, next, TOOLS);
  }, undefined);
}

/** Makes a function that runs a hook, then `next`. For `ownCode`, it uses only its arguments. */
function makeLink(
  { on, bank: at, method, index }: RegisterHook,
  classFn: unknown,
  override: Override | undefined,
  next: RunHooks | undefined,
  { refusePromise }: typeof TOOLS,
): RunHooks {
  const body = override?.body;
  const isRead = on === 'read';
  const mayVeto = on === 'before-write';
  const mayAlter = isRead || mayVeto;
  return (target, value, previous) => {
    const bank = target.banks[at]!;
    // Looked up each time, so that a test's spy on the method is honoured.
    const fn = bank[method] as Method;
    let result: unknown;
    if (body === undefined || fn !== classFn) {
      result = isRead ? fn.call(bank, value, index) : fn.call(bank, value, previous, index);
    } else {
      result = isRead ? body.call(bank, value, index) : body.call(bank, value, previous, index);
      if (result !== undefined) refusePromise(result, override!, target.state.object);
    }
    if (mayVeto && (result === false || target.state.finalized)) return undefined;
    if (mayAlter && (typeof result === 'number' || typeof result === 'bigint')) value = result;
    // A hook may finalize its own device, as an eject register does. That ends the access.
    return next === undefined || target.state.finalized ? value : next(target, value, previous);
  };
}
