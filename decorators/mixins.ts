// A mixin is a class with decorated members that is no type itself. What it declares goes to each
// type that extends it, ahead of that type's own members.
import { show } from '../lib/base/arguments';
import { withImpliedHooks } from '../lib/type/core/extensions';
import { ownTypeOf, type Type } from '../lib/type/core/type';
import type { QomClass, TypeInfo } from '../lib/type/core/type-info';
import { warnAboutType } from '../lib/type/core/warn';
import { hookOwners, ownPrototypes } from '../lib/type/hooks/install';
import { observeRegistrations } from '../lib/type/registry/register';
import { declaredBy, type Declared } from './dialects';

/** Joins what a class declares to what the unregistered classes above it do, the oldest first. */
export function withMixins(qomClass: QomClass, own: Partial<TypeInfo>): Partial<TypeInfo> {
  const joined: Declared = {};
  for (
    let at = qomClass;
    at === qomClass || !ownTypeOf(at);
    at = Object.getPrototypeOf(at) as QomClass
  ) {
    const declared = withImpliedHooks(at === qomClass ? own : declaredBy(at));
    for (const hook of declared.hooks ?? []) {
      hookOwners.set(hook, prototypeWith(at.prototype as object, hook.method));
    }
    for (const [list, entries] of Object.entries(declared) as [keyof TypeInfo, object[]][]) {
      joined[list] = [...entries, ...(joined[list] ?? [])];
    }
  }
  return joined as Partial<TypeInfo>;
}

/** The prototype that has a decorated method. It is not `start` if a decorator wrapped the class. */
function prototypeWith(start: object, method: string): object {
  const isHere = Object.hasOwn(start, method) || !(method in start);
  return isHere ? start : prototypeWith(Object.getPrototypeOf(start) as object, method);
}

/** Warns about member decorators that a type lacks, as one from `registerType` does. */
function warnIfUncollected(type: Type): void {
  if (!type.class || type.status === 'registered') return;
  for (const { constructor } of ownPrototypes(type)) {
    const lists = Object.entries(declaredBy(constructor as QomClass)) as [
      keyof TypeInfo,
      object[],
    ][];
    const isCollected = lists.every(([list, entries]) =>
      entries.every((entry) => (type.info[list] as object[] | undefined)?.includes(entry)),
    );
    if (isCollected) continue;
    warnAboutType(
      `The member decorators of ${show(constructor)} do nothing for type '${type.name}'. Only ` +
        '@qomType collects them: use it, or remove them.',
    );
  }
}

observeRegistrations(warnIfUncollected);
