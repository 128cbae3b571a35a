import { checkOptions, show } from '../lib/base/arguments';
import { QomError } from '../lib/base/error';
import { QomObject } from '../lib/object/core/qom-object';
import { refuseUnusable } from '../lib/type/core/instance';
import type { QomClass, TypeOptions, TypeRef } from '../lib/type/core/type-info';
import { adoptWrapper, defineType, TYPE_OPTIONS } from '../lib/type/registry/register';
import { classDecorator, refuseBareUse } from './dialects';
import type { BareOnClass, CallItOnClass, Problem } from './misuse';
import { withMixins } from './mixins';

/** The members that a list of interfaces makes compulsory. */
type Implementing<Interfaces> = Interfaces extends readonly [infer First, ...infer Rest]
  ? (First extends QomClass<infer Methods> ? Methods : unknown) & Implementing<Rest>
  : unknown;

/** The members of `T` that `Instance` lacks, or has with another type. */
type Unmet<Instance, T> = {
  [Key in keyof T & string]-?: Instance extends Pick<T, Key> ? never : Key;
}[keyof T & string];

type ClassFix<Class, T> =
  Class extends QomClass<infer Instance>
    ? [T, Instance] extends [QomObject, QomObject]
      ? `Declare ${Unmet<Instance, T>}() as its interface does, or make the type { abstract: true }.`
      : T extends QomObject
        ? 'Make the class extend QomObject, Device or another QOM type.'
        : `Declare the method ${Unmet<Instance, T>}(), or remove it from { required }.`
    : 'Move this decorator to a class.';

/** Fits nothing. `Class` is in the branch that never applies so that the compiler infers it. */
type Unfit<Class, T> = [Class] extends [never] ? Class : Problem<ClassFix<Class, T>>;

/** A class decorator, in either dialect, for a class whose objects are `T`s. */
export type TypeDecorator<T extends object> = <Class>(
  target: QomClass<T> | Unfit<Class, T>,
  context?: ClassDecoratorContext,
) => void;

/** Refuses the decorator without its parentheses. */
export function qomType<Args extends unknown[]>(
  ...args: BareOnClass<Args>
): CallItOnClass<Args, "@qomType('its-name')">;
/**
 * Registers a class as a QOM type. Its parent is the nearest registered class that it extends.
 * QEMU: `type_register_static`.
 *
 * ```ts
 * @qomType('counter', { description: 'Counts up to a limit' })
 * class Counter extends Device {}
 * ```
 */
export function qomType<Data = undefined>(
  name: string,
  options: TypeOptions<QomObject, Data> & { readonly abstract: true },
): TypeDecorator<QomObject>;
export function qomType<const Interfaces extends readonly TypeRef[] = [], Data = undefined>(
  name: string,
  options?: Omit<TypeOptions<QomObject, Data>, 'interfaces'> & { readonly interfaces?: Interfaces },
): TypeDecorator<QomObject & Implementing<Interfaces>>;
export function qomType(
  name: string,
  options: TypeOptions<QomObject> = {},
): TypeDecorator<QomObject> {
  refuseBareUse('qomType', [name, options]);
  checkOptions(options, TYPE_OPTIONS, `@qomType(${show(name)})`);
  return classDecorator('qomType', (qomClass, declared, context) => {
    checkBase(name, qomClass);
    const members = withMixins(qomClass, declared);
    const type = defineType({ ...(options as TypeOptions), ...members, name, class: qomClass });
    // Only the standard dialect shows the class that the outermost decorator returns.
    context?.addInitializer(function () {
      adoptWrapper(type, this);
    });
  });
}

function checkBase(name: string, qomClass: QomClass): void {
  refuseUnusable(qomClass);
  if (!(qomClass.prototype instanceof QomObject)) {
    throw new QomError(
      'bad-parent',
      `The class of type '${name}' must extend QomObject, Device or another QOM type. To ` +
        'implement an interface, list it in { interfaces }.',
    );
  }
}
