import { QomError } from '../../../base/error';
import type { QomClass, TypeInfo } from '../../../type/core/type-info';
import { enforceChaining, running } from '../../../type/hooks/chaining';
import { overrideOf, type Method } from '../../../type/hooks/overrides';
import { isSpy } from '../../../type/hooks/overrides';
import { RegisterGroup } from './register-group';

export type Lists = Partial<
  Pick<TypeInfo, 'registers' | 'registerHooks' | 'removedRegisters' | 'hooks'>
>;

/** A group is no QOM type, so its declarations are kept here and not in the type registry. */
const described = new WeakMap<QomClass, Lists>();

/** A group's class and those that it extends, the oldest first. */
export function groupLineage(group: QomClass): QomClass[] {
  const lineage: QomClass[] = [];
  let at = group;
  for (; at?.prototype instanceof RegisterGroup; at = Object.getPrototypeOf(at) as QomClass) {
    lineage.unshift(at);
  }
  return lineage;
}

/** Records what a group class's decorators declared, and refuses those that need a QOM object. */
export function describeGroup(group: QomClass, declared: Partial<TypeInfo>): void {
  const { registers, registerHooks, removedRegisters, hooks = [], ...others } = declared;
  const strays = Object.values(others).flat() as { member?: string; method?: string }[];
  const stray = [...strays, ...hooks.filter(({ phase }) => phase)].at(0);
  if (stray) {
    const member = ('member' in stray && stray.member) || stray.method;
    throw new QomError(
      'bad-decorator',
      `${group.name}.${member} has a decorator that needs a QOM object, and a RegisterGroup is ` +
        'none. Move it to the device, which the group reaches as this.owner.',
    );
  }
  if (registers ?? registerHooks ?? removedRegisters ?? hooks[0])
    described.set(group, { registers, registerHooks, removedRegisters, hooks });
}

/** A group class's own declarations: from its decorators, or else from its static members. */
export function listsOf(group: QomClass): Lists {
  const own = (key: string): unknown => Object.getOwnPropertyDescriptor(group, key)?.value;
  const statics = {
    registers: own('registers'),
    registerHooks: own('registerHooks'),
    removedRegisters: own('removedRegisters'),
  };
  return described.get(group) ?? (statics as Lists);
}

/** Wraps a group's hooks so that, like a device's, an override that skips `super` is reported. */
export function chainGroupHooks(group: QomClass): void {
  const methods = new Set<string>();
  for (const each of groupLineage(group)) {
    const { registerHooks = [], hooks = [] } = listsOf(each);
    for (const { method } of [...registerHooks, ...hooks]) methods.add(method);
    const prototype = each.prototype as Record<string, Method | undefined>;
    for (const method of methods) {
      const body = prototype[method];
      if (typeof body !== 'function') {
        throw new QomError(
          'missing-method',
          `${each.name} declares the hook ${method}(), but has no such method. Add it.`,
        );
      }
      if (overrideOf(body) || isSpy(body)) continue;
      enforceChaining({
        owner: prototype,
        method,
        className: each.name,
        body: onBehalfOfOwner(body),
        parent: hooks.find((hook) => hook.method === method)?.parent,
      });
    }
  }
}

/** Makes the device the running object, so that what a group's hook creates joins its system. */
function onBehalfOfOwner(body: Method): Method {
  return function (this: object, ...args: unknown[]): unknown {
    running.object = (this as RegisterGroup).owner;
    return body.apply(this, args);
  };
}
