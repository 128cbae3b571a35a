// Finds the methods of a class that are hooks, and replaces each with a wrapper from `chaining.ts`.
import { checkChoice } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { Type } from '../core/type';
import type { HookInfo, TypeInfo } from '../core/type-info';
import { enforceChaining, overrideOf, type Method } from './chaining';

export const RESET_PHASES = ['enter', 'hold', 'exit', 'legacy'];

/** The callbacks of `TypeInfo` that stand for a hook, and when each calls the parent's. */
export const CALLBACK_HOOKS = [
  { option: 'instancePostInit', method: 'postInit', parent: 'first' },
  { option: 'instanceFinalize', method: 'finalize', parent: 'last' },
] as const;

export function checkHookInfos(info: TypeInfo): void {
  const seen = new Set<string>();
  for (const hook of info.hooks ?? []) {
    const subject = `${hook.method}() of type '${info.name}'`;
    if (hook.parent !== undefined) {
      checkChoice(hook.parent, ['first', 'last', 'replace'], `a way to chain ${subject}`);
    }
    if (seen.has(hook.method)) {
      throw new QomError(
        'bad-decorator',
        `Hook ${subject} is declared twice. Keep one decorator: a method runs in one phase, and ` +
          '@resetPhase takes { parent } too.',
      );
    }
    seen.add(hook.method);
  }
}

/** Fills in `type.hooks` with the inherited hooks and the type's own, and refuses any conflict. */
export function linkHooks(type: Type): void {
  const own = type.info.hooks ?? [];
  if (type.parent) type.hooks = type.parent.hooks;
  if (own.length === 0) return;
  const hooks = new Map(type.hooks);
  const isResettable = type.interfaces.some(({ lineage }) => lineage[1]?.name === 'resettable');
  for (const { method, phase, parent } of own) {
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
    if (parent && !inherited) {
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

/** Wraps each method that declares or overrides a hook, in the class and its undecorated bases. */
export function installHooks(type: Type): void {
  const prototype = type.class!.prototype as Record<string, unknown>;
  const infos = new Map<string, HookInfo>(type.info.hooks?.map((hook) => [hook.method, hook]));
  addCallbackHooks(type, infos);
  for (const method of infos.keys()) {
    if (typeof prototype[method] === 'function') continue;
    throw new QomError(
      'missing-method',
      `Type '${type.name}' declares the hook ${method}(), but has no such method. Add it.`,
    );
  }
  for (const owner of ownPrototypes(type)) {
    const className = owner === prototype ? type.className : owner.constructor.name || type.name;
    for (const method of Object.getOwnPropertyNames(owner)) {
      const hook = type.hooks.get(method);
      // If this type declares the hook, a base class's method of that name is an ordinary one.
      if (!hook || (owner !== prototype && hook.owner === type)) continue;
      wrapOverride(owner, method, className, owner === prototype ? infos.get(method) : undefined);
    }
  }
}

/** Turns `instancePostInit` and `instanceFinalize` into methods, and lists them in `infos`. */
function addCallbackHooks(type: Type, infos: Map<string, HookInfo>): void {
  const prototype = type.class!.prototype as object;
  for (const { option, method, parent } of CALLBACK_HOOKS) {
    const callback = type.info[option];
    if (!callback) continue;
    infos.set(method, { method, parent });
    defineMethod(prototype, method, function (this: object) {
      return callback(this);
    });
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

function wrapOverride(owner: object, method: string, className: string, info?: HookInfo): void {
  const body: unknown = Object.getOwnPropertyDescriptor(owner, method)?.value;
  if (typeof body !== 'function') {
    throw new QomError(
      'hidden-member',
      `${className}.${method} hides the hook ${method}(). Make it a method, or rename it.`,
    );
  }
  if (overrideOf(body)) return;
  const above: unknown = Reflect.get(Object.getPrototypeOf(owner) as object, method);
  const inherited = typeof above === 'function' ? (above as Method) : undefined;
  const hook = enforceChaining({
    method,
    className,
    body: body as Method,
    parent: info?.parent,
    empty: info?.empty === true,
    inherited,
    next: overrideOf(inherited),
  });
  defineMethod(owner, method, hook);
}

function defineMethod(owner: object, name: string, value: Method): void {
  Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}
