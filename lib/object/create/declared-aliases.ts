import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { AliasDeclaration } from '../../type/core/declarations';
import { requireProperty } from '../core/find-property';
import { stateOf, type ObjectState } from '../core/state';
import { addAlias } from '../properties/dynamic';
import type { Fields } from '../properties/stored';

/** Adds an `@alias` property to a new object, and makes its field read and write the child's. */
export function forwardDeclared(
  owner: ObjectState,
  { name, member, info }: AliasDeclaration,
): void {
  const { object, classState } = owner;
  const child = owner.children?.get(classState.namesByMember.get(info.alias) ?? info.alias);
  if (!child) {
    const hint = didYouMean(info.alias, owner.children?.keys() ?? []) || ' Declare it with @child.';
    throw new QomError(
      'unknown-property',
      `The alias ${owner.type.className}.${member} names no child: ${show(info.alias)}.${hint}`,
    );
  }
  const wanted = info.property ?? name;
  const { description } = info;
  addAlias(object, name, child.object, child.classState.namesByMember.get(wanted) ?? wanted, {
    description,
  });
  const get = (): unknown => requireProperty(stateOf(object), name).get(owner);
  const set = (value: unknown): void => requireProperty(stateOf(object), name).set(owner, value);
  const initial = (object as object as Fields)[member!];
  Object.defineProperty(object, member!, { get, set, configurable: true, enumerable: false });
  if (initial !== undefined) set(initial);
}
