import { addEntries } from '../object/system/globals';
import type { GlobalEntry } from '../object/system/globals';
import type { System } from '../object/system/system';
import { warn } from '../object/system/trace';
import { checkOptions } from '../base/arguments';
import { classOf, isA } from '../type/queries/casts';
import { registry } from '../type/registry/lookup';
import { parts } from '../type/parts';
import { didYouMean } from '../base/suggest';
import type { TypeRef } from '../type/core/type-info';
import { Device } from './device';

declare module '../type/parts' {
  interface Parts {
    warnIfUnused: typeof warnIfUnused;
  }
}

/**
 * Sets a property on every object of a type that the system makes from now on, as `-global` does.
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

function warnIfUnused(system: System, { source, used, type, property }: GlobalEntry): void {
  if (used || source !== 'global') return;
  const start = `The global ${type}.${property}`;
  if (!registry.has(type)) {
    return warn(system, `${start} names an unknown type.${didYouMean(type, registry.keys())}`);
  }
  // It may yet apply to a device that is hotplugged.
  if (isA(classOf(type), Device) && classOf(type, Device).hotpluggable) return;
  warn(system, `${start} was never used: no '${type}' that has this property was made.`);
}

parts.warnIfUnused = warnIfUnused;
