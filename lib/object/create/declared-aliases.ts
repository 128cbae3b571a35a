import { show } from '../../base/arguments';
import type { AliasDeclaration } from '../../type/core/declarations';
import { QomError } from '../../base/error';
import { parts } from '../../type/parts';
import { didYouMean } from '../../base/suggest';
import { addAlias } from '../properties/dynamic';
import { requireProperty } from '../core/find-property';
import { stateOf } from '../core/state';
import type { ObjectState } from '../core/state';
import type { Fields } from '../properties/storage';

declare module '../../type/parts' {
  interface Parts {
    forwardDeclared: typeof forwardDeclared;
  }
}

/** Adds an `@alias` property, and makes its field forward too. */
function forwardDeclared(owner: ObjectState, { name, member, info }: AliasDeclaration): void {
  const { object, plan } = owner;
  const child = owner.children?.get(plan.namesByMember.get(info.alias) ?? info.alias);
  if (!child) {
    const hint = didYouMean(info.alias, owner.children?.keys() ?? []) || ' Declare it with @child.';
    throw new QomError(
      'unknown-property',
      `The alias ${owner.type.className}.${member} names no child: ${show(info.alias)}.${hint}`,
    );
  }
  const wanted = info.property ?? name;
  const { description } = info;
  addAlias(object, name, child.object, child.plan.namesByMember.get(wanted) ?? wanted, {
    description,
  });
  const get = (): unknown => requireProperty(stateOf(object), name).get(owner);
  const set = (value: unknown): void => requireProperty(stateOf(object), name).set(owner, value);
  const initial = (object as object as Fields)[member!];
  Object.defineProperty(object, member!, { get, set, configurable: true, enumerable: false });
  if (initial !== undefined) set(initial);
}

parts.forwardDeclared = forwardDeclared;
