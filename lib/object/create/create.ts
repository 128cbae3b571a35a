import { checkOptions } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { InstanceNamed } from '../../type/core/generated-types';
import type { TypeRef } from '../../type/core/type-info';
import { readyType } from '../../type/registry/class-init';
import type { QomObject } from '../core/qom-object';
import { checkSystem } from '../core/slots';
import { stateOf } from '../core/state';
import type { PropsNamed } from '../properties/generated-names';
import { currentSystem, type System } from '../system/system';
import { build } from './build';
import type { OpenClass, OpenProps, Props } from './props';

/** Where a new object goes, and the properties that it gets as text. */
export interface CreateOptions {
  /** The default is the parent's, else that of the running hook or constructor, else a shared one. */
  readonly system?: System;
  readonly parent?: object;
  /** Its name in the parent. The default is the type's name, numbered. */
  readonly name?: string;
  /** Properties in the syntax of `parseProperty`, such as `{ size: '64K' }`. They follow `props`. */
  readonly text?: Readonly<Record<string, string | undefined>>;
}

/**
 * Makes an object: runs its constructors, adopts its children, runs `postInit`, applies compat and
 * global properties and then `props`, and joins the parent. If a step throws, all is undone. QEMU:
 * `object_new`, `object_new_with_props`.
 *
 * ```ts
 * const led = create(Led, { color: 'red' });
 * ```
 */
export function create<T extends object>(
  type: new () => T,
  props?: NoInfer<Props<T>>,
  options?: CreateOptions,
): T;
/** The same for a class whose type is generic, or a union. */
export function create<Class extends new () => object, Members, Keys extends PropertyKey>(
  type: OpenClass<Class, Members, Keys>,
  props?: NoInfer<OpenProps<Class, Members, Keys>>,
  options?: CreateOptions,
): InstanceType<Class>;
export function create<Name extends string>(
  type: Name,
  props?: NoInfer<PropsNamed<Name>>,
  options?: CreateOptions,
): InstanceNamed<Name, QomObject>;
export function create(type: TypeRef, props?: object, options?: CreateOptions): object {
  const ready = readyType(type);
  if (options === undefined) {
    return build(ready, currentSystem(), props === undefined ? undefined : { props }).object;
  }
  checkOptions(options, ['system', 'parent', 'name', 'text'], 'create');
  const { system, name, text } = options;
  if (system !== undefined) checkSystem(system);
  const parent = options.parent === undefined ? undefined : stateOf(options.parent);
  if (name !== undefined && !parent) {
    throw new QomError(
      'invalid-argument',
      `A '${ready.name}' has a name only in a parent. Give create() { parent } too.`,
    );
  }
  if (system && parent && parent.system !== system) {
    throw new QomError(
      'wrong-system',
      `The parent, ${parent.label()}, belongs to another system. Leave { system } out.`,
    );
  }
  const home = system ?? parent?.system ?? currentSystem();
  return build(ready, home, { props, text, parent, name }).object;
}
