import { checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkId } from '../../base/names';
import { didYouMean } from '../../base/suggest';
import type { InstanceNamed } from '../../type/core/generated-types';
import type { TypeRef } from '../../type/core/type-info';
import { readyType } from '../../type/registry/class-init';
import type { QomObject } from '../core/qom-object';
import { stateOf } from '../core/state';
import type { PropsNamed } from '../properties/generated-names';
import type { System } from '../system/system';
import { detach } from '../tree/lifetime';
import { build } from './build';
import { containerAt } from './container-at';
import type { OpenClass, OpenProps, Props } from './props';
import { userCreatableType, type UserCreatable } from './user-creatable';

/** Creates a `UserCreatable` object as `/objects/ID`. QEMU: `user_creatable_add_type`. */
export function addObject<T extends object>(
  system: System,
  type: new () => T,
  props: NoInfer<Props<T>> | undefined,
  options: { readonly id: string },
): T;
/** The same for a class whose type is generic, or a union. */
export function addObject<Class extends new () => object, Members, Keys extends PropertyKey>(
  system: System,
  type: OpenClass<Class, Members, Keys>,
  props: NoInfer<OpenProps<Class, Members, Keys>> | undefined,
  options: { readonly id: string },
): InstanceType<Class>;
export function addObject<Name extends string>(
  system: System,
  type: Name,
  props: NoInfer<PropsNamed<Name>> | undefined,
  options: { readonly id: string },
): InstanceNamed<Name, QomObject>;
export function addObject(
  system: System,
  type: TypeRef,
  props: object | undefined,
  options: { readonly id: string },
): object {
  checkOptions(options, ['id'], 'addObject');
  const { id } = options;
  checkId(id);
  const ready = readyType(type);
  if (!ready.conformsTo(userCreatableType)) {
    throw new QomError(
      'not-user-creatable',
      `A '${ready.name}' cannot be added by id. Give its type { interfaces: [UserCreatable] }.`,
    );
  }
  const parent = stateOf(containerAt(system, '/objects'));
  if (parent.children?.has(id)) {
    throw new QomError(
      'duplicate-property',
      `An object has the id '${id}' already. Choose another.`,
    );
  }
  return build(ready, system, { props, parent, name: id }).object;
}

/** Removes `/objects/ID`, unless its `canBeDeleted` refuses. QEMU: `user_creatable_del`. */
export function removeObject(system: System, id: string): void {
  const { children } = stateOf(containerAt(system, '/objects'));
  const state = children?.get(id);
  if (!state) {
    const hint = didYouMean(id, children?.keys() ?? []);
    throw new QomError('path-not-found', `No object in /objects has the id ${show(id)}.${hint}`);
  }
  const asked = state.type.conformsTo(userCreatableType)
    ? (state.object as UserCreatable)
    : undefined;
  if (asked?.canBeDeleted?.() === false) {
    throw new QomError('in-use', `Object '${id}' is in use. Remove what uses it first.`);
  }
  detach(state);
}
