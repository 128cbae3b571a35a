import { registerType as register } from '../type/register';
import type { TypeInfo } from '../type/type-info';
// Type info can have any of these lists, so a bundle with this function needs them all.
import './clocks/ports';
import './lines/declared-gpios';
import './registers/section';
import './serial/declared-ports';

/**
 * Defines a type without decorators. A parent or interface given by name may be registered later.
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
  register(info);
}
