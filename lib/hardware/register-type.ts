import { checkTypeInfo } from '../type/registry/check-type-info';
import { defineType } from '../type/registry/register';
import type { TypeInfo } from '../type/core/type-info';
// These give meaning to lists in a TypeInfo, such as `registers`, which is why this file is here.
import './clocks/declared-clocks';
import './lines/declared-gpios';
import './registers/registers';
import './serial/declared-ports';

/**
 * Defines a type without decorators. A parent or interface given by name may be registered later.
 * QEMU: `type_register_static`.
 *
 * ```ts
 * registerType({
 *   name: 'counter',
 *   parent: 'device',
 *   properties: [{ name: 'wrap-at', kind: 'uint32', default: 256 }],
 * });
 * ```
 */
export function registerType<T extends object = object, Data = undefined>(
  info: TypeInfo<T, Data>,
): void {
  checkTypeInfo(info as unknown as TypeInfo);
  defineType(info as unknown as TypeInfo);
}
