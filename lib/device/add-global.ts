import { checkOptions } from '../base/arguments';
import { didYouMean } from '../base/suggest';
import { addEntries, type GlobalEntry } from '../object/system/globals';
import type { System } from '../object/system/system';
import { warn } from '../object/system/trace';
import type { TypeRef } from '../type/core/type-info';
import { classOf, isA } from '../type/queries/casts';
import { registry } from '../type/registry/lookup';
import { Device } from './device';

/**
 * Sets a property on every object of a type that the system makes from now on, as `-global` does.
 * QEMU: `qdev_prop_register_global`.
 *
 * ```ts
 * addGlobal(system, 'counter', 'wrap-at', '0x10');
 * ```
 */
export function addGlobal(
  system: System,
  type: TypeRef,
  property: string,
  text: string,
  options: { readonly optional?: boolean } = {},
): void {
  checkOptions(options, ['optional'], 'addGlobal');
  addEntries(system, 'global', [{ type, property, value: text, ...options }]);
}

/** Warns of a global that no object has used. QEMU: `qdev_prop_check_globals`. */
export function warnIfUnused(system: System, { source, used, type, property }: GlobalEntry): void {
  if (used || source !== 'global') return;
  const start = `The global ${type}.${property}`;
  if (!registry.has(type)) {
    return warn(system, `${start} names an unknown type.${didYouMean(type, registry.keys())}`);
  }
  // It may yet apply to a device that is hotplugged.
  if (isA(classOf(type), Device) && classOf(type, Device).hotpluggable) return;
  warn(system, `${start} was never used: no '${type}' that has this property was made.`);
}
