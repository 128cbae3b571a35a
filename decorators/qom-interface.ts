import { checkOptions, show } from '../lib/base/arguments';
import { QomError } from '../lib/base/error';
import { inheritedTypeOf } from '../lib/type/core/type';
import { defineType } from '../lib/type/registry/register';
import { classDecorator, refuseBareUse } from './dialects';
import type { BareOnClass, CallItOnClass } from './misuse';
import type { TypeDecorator } from './qom-type';

/** The options of `@qomInterface`. */
export interface InterfaceOptions<Method extends string = string> {
  /** Abstract methods leave no trace at run time; those named here are checked then too. */
  readonly required?: readonly Method[];
  readonly description?: string;
}

/** Refuses the decorator without its parentheses. */
export function qomInterface<Args extends unknown[]>(
  ...args: BareOnClass<Args>
): CallItOnClass<Args, "@qomInterface('its-name')">;
/**
 * Registers an abstract class without fields as an interface. It may extend one other. Its abstract
 * methods are required, and an optional method with a body is a default. QEMU: `TYPE_INTERFACE`.
 *
 * ```ts
 * @qomInterface('dimmable', { required: ['dim'] })
 * abstract class Dimmable {
 *   abstract dim(level: number): void;
 * }
 * ```
 */
export function qomInterface<const Method extends string = never>(
  name: string,
  options?: InterfaceOptions<Method>,
): TypeDecorator<Record<NoInfer<Method>, CallableFunction>>;
export function qomInterface<const Method extends string = never>(
  name: string,
  options: InterfaceOptions<Method> = {},
): TypeDecorator<Record<NoInfer<Method>, CallableFunction>> {
  refuseBareUse('qomInterface', [name, options]);
  checkOptions(options, ['required', 'description'], `@qomInterface(${show(name)})`);
  return classDecorator('qomInterface', (qomClass, declared) => {
    const extended = inheritedTypeOf(qomClass);
    if (extended && !extended.isInterface) {
      throw new QomError(
        'invalid-interface',
        `Interface '${name}' can extend only an interface, not '${extended.name}'. For a base ` +
          'class, use @qomType with { abstract: true }.',
      );
    }
    const parent = extended?.class ?? 'interface';
    defineType({ ...options, ...declared, name, class: qomClass, parent });
  });
}
