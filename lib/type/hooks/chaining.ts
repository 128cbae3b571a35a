// A hook is a method, such as `realize`, whose overrides must call `super` exactly once. QEMU
// leaves that to each device's author. Here each override is replaced by a wrapper, and the
// wrappers keep a stack of running calls. From it they see whether a `super` call was missed or
// repeated.
import { isPromise } from '../../base/arguments';
import { QomError } from '../../base/error';
import { labelOf } from '../core/instance';
import type { HookOptions } from '../core/type-info';

export type Method = (this: object, ...args: unknown[]) => unknown;

/** One class's implementation of a hook. */
export interface Override {
  readonly method: string;
  readonly className: string;
  readonly body: Method;
  readonly parent: HookOptions['parent'];
  readonly empty: boolean;
  /** The function that `super.method` refers to. */
  readonly inherited: Method | undefined;
  /** The override behind `inherited`. It is undefined in the class that declares the hook. */
  readonly next: Override | undefined;
}

/** One running call of an override. */
interface Frame {
  object: object | undefined;
  override: Override;
  /**
   * The inherited method has been called, or the wrapper calls it, so a `super` call is an error.
   */
  chained: boolean;
}

export type OverrideObserver = (object: object, override: Override) => void;

const overrides = new WeakMap<object, Override>();
/** The stack of running calls, `depth` deep. Frames are reused, so that a call allocates none. */
const frames: Frame[] = [];
let depth = 0;
let observer: OverrideObserver | undefined;

/**
 * The object whose hook, callback or constructor is running. A new object joins its system.
 */
export const running: { object: object | undefined } = { object: undefined };

export function overrideOf(method: unknown): Override | undefined {
  return overrides.get(method as object);
}

/**
 * Calls `next` as each override starts. Returns the previous observer, for the caller to restore.
 */
export function observeOverrides(next: OverrideObserver | undefined): OverrideObserver | undefined {
  const previous = observer;
  observer = next;
  return previous;
}

/** Makes the wrapper for an override. It throws if the body misses or repeats its `super` call. */
export function enforceChaining(override: Override): Method {
  const { body, inherited, next, parent } = override;
  const mustCall = parent === undefined && next !== undefined && !next.empty;
  const runtimeCalls = parent === 'first' || parent === 'last';

  function hook(this: object, ...args: unknown[]): unknown {
    noteSuperCall(this, override);
    if (depth === frames.length) frames.push({ object: this, override, chained: false });
    const frame = frames[depth++]!;
    frame.object = this;
    frame.override = override;
    frame.chained = false;
    const outerObject = running.object;
    running.object = this;
    try {
      if (parent === 'first') inherited?.apply(this, args);
      frame.chained = runtimeCalls;
      observer?.(this, override);
      const result = body.apply(this, args);
      if (result !== undefined) refusePromise(result, override, this);
      if (mustCall && !frame.chained) throw missingSuper(override, this);
      frame.chained = false;
      if (parent === 'last') inherited?.apply(this, args);
      return result;
    } finally {
      depth--;
      frame.object = undefined;
      running.object = outerObject;
    }
  }
  overrides.set(hook, override);
  return hook;
}

/** If a subclass's override is running on this object, records `called` as its `super` call. */
function noteSuperCall(object: object, called: Override): void {
  for (let at = depth - 1; at >= 0; at--) {
    const frame = frames[at]!;
    if (frame.object !== object || frame.override.next !== called) continue;
    if (frame.chained) throw repeatedSuper(frame.override, object);
    frame.chained = true;
    return;
  }
}

export function refusePromise(
  result: unknown,
  { className, method }: Pick<Override, 'className' | 'method'>,
  object: object,
): void {
  if (!isPromise(result)) return;
  // The error below is the report; a later rejection would only end the process.
  result.then(undefined, () => undefined);
  throw new QomError(
    'async-hook',
    `${className}.${method}() returned a promise for ${labelOf(object)}, but hooks are ` +
      'synchronous. Remove async, and do the waiting outside the hook.',
  );
}

function missingSuper({ className, method, next }: Override, object: object): QomError {
  return new QomError(
    'missing-super',
    `${className}.${method}() returned without calling super.${method}(), so ` +
      `${next!.className}.${method}() did not run for ${labelOf(object)}. ` +
      "Call it, or mark the override @hook({ parent: 'replace' }).",
  );
}

function repeatedSuper({ className, method, next, parent }: Override, object: object): QomError {
  const byRuntime = parent === 'first' || parent === 'last';
  return new QomError(
    'repeated-super',
    `${className}.${method}() called super.${method}() ` +
      `${byRuntime ? `despite { parent: '${parent}' }` : 'twice'}, so ` +
      `${next!.className}.${method}() would run twice for ${labelOf(object)}. ` +
      (byRuntime ? 'Remove the call or the option.' : 'Call it once.'),
  );
}
