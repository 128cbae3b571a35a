// The record of which function on which prototype is a hook's wrapper. A test may put a spy in a
// wrapper's place at any time, so what `super` reaches is looked up here, and is never fixed.
import type { HookOptions } from '../core/type-info';

export type Method = (this: object, ...args: unknown[]) => unknown;

/** One class's implementation of a hook. */
export interface Implementation {
  /** The prototype that has the method. */
  readonly owner: object;
  readonly method: string;
  readonly className: string;
  readonly body: Method;
  readonly parent?: HookOptions['parent'];
  readonly empty?: boolean;
  /** It makes a hook of an inherited plain method, so a wrong `super` call is only a warning. */
  readonly adopts?: boolean;
}

/** An implementation with its place in the chain. */
export interface Override extends Implementation {
  /** The function that `super.method` referred to at the last call. */
  inherited: Method | undefined;
  /** The override behind `inherited`. It is undefined in the class that declares the hook. */
  next: Override | undefined;
  /** `inherited` is no wrapper, and so would not report that it was called. */
  isInheritedSilent: boolean;
  /** Another function took this one's place before the class's first use, and was wrapped too. */
  isPatched: boolean;
}

const byWrapper = new WeakMap<object, Override>();
const byOwner = new WeakMap<object, Map<string, Override>>();

export function overrideOf(method: unknown): Override | undefined {
  return byWrapper.get(method as object);
}

/** Whether a function is a test's spy, as jest, vitest and `node:test` make them. */
export function isSpy(method: unknown): boolean {
  return typeof (method as { mock?: unknown } | undefined)?.mock === 'object';
}

export function newOverride(implementation: Implementation): Override {
  const { owner, method, className, body, parent, empty, adopts } = implementation;
  const chain = { inherited: undefined, next: undefined, isInheritedSilent: false };
  return { owner, method, className, body, parent, empty, adopts, ...chain, isPatched: false };
}

export function recordWrapper(wrapper: Method, override: Override): void {
  const overrides = byOwner.get(override.owner) ?? new Map<string, Override>();
  const earlier = overrides.get(override.method);
  if (earlier) earlier.isPatched = true;
  byOwner.set(override.owner, overrides.set(override.method, override));
  byWrapper.set(wrapper, override);
}

/** Notes that `super.method` of an override now refers to `found`. */
export function follow(override: Override, found: unknown): void {
  const inherited = typeof found === 'function' ? (found as Method) : undefined;
  const wrapped = overrideOf(inherited);
  override.inherited = inherited;
  override.next = inherited && (wrapped ?? overrideBehind(override, inherited));
  override.isInheritedSilent = override.next !== undefined && !wrapped;
}

/** The override that a spy stands in for, or one for the plain method that `override` adopts. */
function overrideBehind({ owner, method, adopts }: Override, body: Method): Override | undefined {
  let plain: object | undefined;
  for (let at = prototypeOf(owner); at; at = prototypeOf(at)) {
    const found = byOwner.get(at)?.get(method);
    if (found) return found;
    if (Object.hasOwn(at, method)) plain ??= at;
  }
  if (!adopts || !plain) return undefined;
  return newOverride({ owner: plain, method, className: plain.constructor.name, body });
}

function prototypeOf(object: object): object | null {
  return Object.getPrototypeOf(object) as object | null;
}

export function defineMethod(owner: object, name: string, value: Method): void {
  Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}
