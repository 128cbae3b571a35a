// Finds the methods of a class that are hooks, and replaces each with a wrapper from `chaining.ts`.
import { checkChoice } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { handlerMethods } from '../core/extensions';
import type { Type } from '../core/type';
import type { HookInfo, TypeInfo } from '../core/type-info';
import { enforceChaining } from './chaining';
import { isSpy, overrideOf, type Method } from './overrides';

export const RESET_PHASES = ['enter', 'hold', 'exit', 'legacy'];

/** The callbacks of `TypeInfo` that stand for a hook, and when each calls the parent's. */
export const CALLBACK_HOOKS = [
  { option: 'instancePostInit', method: 'postInit', parent: 'first' },
  { option: 'instanceFinalize', method: 'finalize', parent: 'last' },
] as const;

/**
 * The prototype whose method a decorator marked. A type's list of hooks includes those of its
 * mixins, so it may name one method several times, with different options.
 */
export const hookOwners = new WeakMap<HookInfo, object>();

export function checkHookInfos(info: TypeInfo): void {
  const seen: HookInfo[] = [];
  for (const hook of info.hooks ?? []) {
    const subject = `${hook.method}() of type '${info.name}'`;
    if (hook.parent !== undefined) {
      checkChoice(hook.parent, ['first', 'last', 'replace'], `a way to chain ${subject}`);
    }
    if (
      seen.some(
        (other) => other.method === hook.method && hookOwners.get(other) === hookOwners.get(hook),
      )
    ) {
      throw new QomError(
        'bad-decorator',
        `Hook ${subject} is declared twice. Keep one decorator: a method runs in one phase, and ` +
          '@resetPhase takes { parent } too.',
      );
    }
    seen.push(hook);
  }
}

/** Fills in `type.hooks` with the inherited hooks and the type's own, and refuses any conflict. */
export function linkHooks(type: Type): void {
  const own = type.info.hooks ?? [];
  if (type.parent) type.hooks = type.parent.hooks;
  const added = type.interfaces.slice(type.parent?.interfaces.length);
  const fromInterfaces = added.flatMap((entry) => [...entry.hooks.keys()]);
  if (own.length === 0 && fromInterfaces.length === 0) return;
  const hooks = new Map(type.hooks);
  for (const method of fromInterfaces) {
    if (!hooks.has(method)) hooks.set(method, { phase: undefined, owner: type });
  }
  const isResettable = type.interfaces.some(({ lineage }) => lineage[1]?.name === 'resettable');
  for (const hook of own) {
    const { method, phase, parent } = hook;
    const label = `${type.className}.${method}()`;
    const inherited = hooks.get(method);
    if (phase && !isResettable) {
      throw new QomError(
        'not-resettable',
        `${label} is a reset phase, but nothing can reset a '${type.name}'. Extend Device, or ` +
          'add { interfaces: [Resettable] }.',
      );
    }
    if (phase && inherited && inherited.phase !== phase) {
      throw new QomError(
        'bad-decorator',
        `${label} cannot run in ${phase}: it overrides ${inherited.owner.className}.${method}(), ` +
          `which ${inherited.phase ? `runs in ${inherited.phase}` : 'is no reset phase'}. Rename it.`,
      );
    }
    if (parent && !inherited && (phase || !overridesMethod(type, hook))) {
      throw new QomError(
        'bad-decorator',
        `${label} has { parent: '${parent}' }, but overrides no hook.` +
          (didYouMean(method, hooks.keys()) || ' Remove the option, or name it as the hook is.'),
      );
    }
    if (!inherited) hooks.set(method, { phase, owner: type });
  }
  type.hooks = hooks;
}

/** The prototype that has a hook's method, or without a hook that of the class as registered. */
function ownerOf(type: Type, hook?: HookInfo): object {
  return (hook && hookOwners.get(hook)) ?? ((type.info.class ?? type.class!).prototype as object);
}

/** Whether a hook's method overrides one, which may be plain, as an interface's `complete` is. */
function overridesMethod(type: Type, hook: HookInfo): boolean {
  if (!type.class) return false;
  return hook.method in (Object.getPrototypeOf(ownerOf(type, hook)) as object);
}

/** Completes a class's hooks at its first use, when its class callbacks have added their methods. */
export function installHooks(type: Type): void {
  const prototype = type.class!.prototype as Record<string, unknown>;
  addCallbackHooks(type);
  for (const { method } of type.info.hooks ?? []) {
    // An interface may leave the method to the types that implement it.
    if (type.isInterface || typeof prototype[method] === 'function') continue;
    throw new QomError(
      'missing-method',
      `Type '${type.name}' declares the hook ${method}(), but has no such method. Add it.`,
    );
  }
  wrapHooks(type, 'refuse');
}

/**
 * Wraps each method that declares or overrides a hook, in the class and its unregistered bases.
 * This first runs at registration, so that a test's spy finds the wrapper and later restores it.
 */
export function wrapHooks(type: Type, onNonMethod: 'skip' | 'refuse'): void {
  if (type.isInterface) return;
  const infos = type.info.hooks ?? [];
  const handlers = handlerMethods(type.info);
  // Above the class that declares a hook, a method of that name is an ordinary one.
  const declared = new Set(type.parent?.hooks.keys());
  for (const entry of type.interfaces) for (const name of entry.hooks.keys()) declared.add(name);
  for (const owner of ownPrototypes(type)) {
    const className =
      owner === ownerOf(type) ? type.className : owner.constructor.name || type.name;
    const own = infos.filter((hook) => ownerOf(type, hook) === owner);
    for (const method of Object.getOwnPropertyNames(owner)) {
      const info = own.find((hook) => hook.method === method);
      if (!info && !declared.has(method)) continue;
      const body: unknown = Object.getOwnPropertyDescriptor(owner, method)!.value;
      if (typeof body !== 'function' && onNonMethod === 'refuse') throw hides(className, method);
      if (typeof body !== 'function' || overrideOf(body) || isSpy(body)) continue;
      const { parent, empty, phase } = info ?? {};
      const adopts = !declared.has(method) && !parent && !phase && !handlers.has(method);
      enforceChaining({ owner, method, className, body: body as Method, parent, empty, adopts });
    }
    for (const { method } of own) declared.add(method);
  }
}

/** Turns `instancePostInit` and `instanceFinalize` into methods. */
function addCallbackHooks(type: Type): void {
  const prototype = ownerOf(type);
  for (const { option, method, parent } of CALLBACK_HOOKS) {
    const callback = type.info[option];
    if (!callback) continue;
    const body = function (this: object): unknown {
      return callback(this);
    };
    enforceChaining({ owner: prototype, method, className: type.className, body, parent });
  }
}

/** The prototypes of the undecorated classes between a type and its parent, then its own. */
export function ownPrototypes(type: Type): object[] {
  const end: unknown = type.parent?.class?.prototype;
  const prototypes: object[] = [];
  let at = type.class!.prototype as object;
  for (; at !== end && at !== Object.prototype; at = Object.getPrototypeOf(at) as object) {
    prototypes.unshift(at);
  }
  return prototypes;
}

function hides(className: string, method: string): QomError {
  return new QomError(
    'hidden-member',
    `${className}.${method} hides the hook ${method}(). Make it a method, or rename it.`,
  );
}
