// A hook is a method, such as `realize`, whose overrides must call `super` exactly once. QEMU
// leaves that to each device's author. Here each override is replaced by a wrapper, and the
// wrappers keep a stack of running calls. From it they see whether a `super` call was missed or
// repeated.
import { isPromise } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { labelOf } from '../core/instance';
import { warnAboutType } from '../core/warn';
import { defineMethod, follow, newOverride, recordWrapper } from './overrides';
import type { Implementation, Override } from './overrides';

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

const warnedAbout = new WeakSet<Override>();
/** The stack of running calls, `depth` deep. Frames are reused, so that a call allocates none. */
const frames: Frame[] = [];
let depth = 0;
let observer: OverrideObserver | undefined;

/**
 * The object whose hook, callback or constructor is running. A new object joins its system.
 */
export const running: { object: object | undefined } = { object: undefined };

/**
 * Calls `next` as each override starts. Returns the previous observer, for the caller to restore.
 */
export function observeOverrides(next: OverrideObserver | undefined): OverrideObserver | undefined {
  const previous = observer;
  observer = next;
  return previous;
}

/** Puts a wrapper in a method's place. It throws if the body misses or repeats its `super` call. */
export function enforceChaining(implementation: Implementation): void {
  const override = newOverride(implementation);
  const { owner, method, body, parent } = override;
  const above = Object.getPrototypeOf(owner) as Record<string, unknown>;
  const runtimeCalls = parent === 'first' || parent === 'last';

  function hook(this: object, ...args: unknown[]): unknown {
    if (override.isPatched && isCalledByPatch(this, override)) return body.apply(this, args);
    noteSuperCall(this, override);
    if (above[method] !== override.inherited) follow(override, above[method]);
    const { inherited, next } = override;
    const mustCall = parent === undefined && next !== undefined && !next.empty;
    const stopWatching = mustCall && override.isInheritedSilent && watchInherited(above, override);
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
      if (mustCall && !frame.chained) report(missingSuper(override, this), override);
      frame.chained = false;
      if (parent === 'last') inherited?.apply(this, args);
      return result;
    } finally {
      depth--;
      frame.object = undefined;
      running.object = outerObject;
      if (stopWatching) stopWatching();
    }
  }
  follow(override, above[method]);
  recordWrapper(hook, override);
  defineMethod(owner, method, hook);
}

/** Whether the caller is the function that took this override's place, and checks for both. */
function isCalledByPatch(object: object, called: Override): boolean {
  const frame = frames[depth - 1];
  if (frame?.object !== object || frame.override === called) return false;
  return frame.override.owner === called.owner && frame.override.method === called.method;
}

/** If a subclass's override is running on this object, records `called` as its `super` call. */
function noteSuperCall(object: object, called: Override): Frame | undefined {
  for (let at = depth - 1; at >= 0; at--) {
    const frame = frames[at]!;
    const { override } = frame;
    if (frame.object !== object || override.next !== called) continue;
    if (frame.chained && override.parent !== 'replace') {
      report(repeatedSuper(override, object), override);
    }
    frame.chained = true;
    return frame;
  }
  return undefined;
}

/**
 * A mock or a plain method does not report that `super` reached it. So, for one call of an
 * override, this puts a function in front of it that does. It returns a function that undoes that.
 */
function watchInherited(above: object, { method, inherited, next }: Override): () => void {
  function watcher(this: object, ...args: unknown[]): unknown {
    const frame = noteSuperCall(this, next!);
    // A spy may pass the call on to the wrapper, which must not count as a second call.
    if (frame) frame.chained = false;
    try {
      return inherited!.apply(this, args);
    } finally {
      if (frame) frame.chained = true;
    }
  }
  const own = Object.getOwnPropertyDescriptor(above, method);
  defineMethod(above, method, watcher);
  return () => {
    if (Reflect.get(above, method) !== watcher) return;
    if (own) Object.defineProperty(above, method, own);
    else Reflect.deleteProperty(above, method);
  };
}

function report(error: QomError, override: Override): void {
  if (!override.adopts) throw error;
  if (!warnedAbout.has(override)) warnAboutType(error.message);
  warnedAbout.add(override);
}

export function refusePromise(
  result: unknown,
  { className, method }: Pick<Override, 'className' | 'method'>,
  object: object,
): void {
  if (!isPromise(result)) return;
  result.then(undefined, (error) =>
    warnAboutType(`The async ${className}.${method}() failed: ${messageOf(error)}`),
  );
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
