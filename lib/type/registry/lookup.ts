import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { refuseUnusable } from '../core/instance';
import { parts } from '../parts';
import { didYouMean } from '../../base/suggest';
import { BRAND, ownTypeOf } from '../core/type';
import type { Type } from '../core/type';
import type { LazyTypeRef, TypeRef } from '../core/type-info';

export const registry = new Map<string, Type>();

/** The built-in types that a bundle has only if it uses their classes. */
const CLASSES = new Map([
  ['chardev', 'Chardev'],
  ['chardev-memory', 'MemoryChardev'],
  ['clock', 'Clock'],
  ['irq', 'Irq'],
  ['memory-region', 'MemoryRegion'],
  ['sys-bus-device', 'SysBusDevice'],
]);

export function unknownType(name: string, neededBy = ''): QomError {
  const hint = CLASSES.has(name)
    ? ` Import ${CLASSES.get(name)} from 'typeqom', and use it in place of the name.`
    : didYouMean(name, registry.keys()) || ' Import the module that defines it.';
  return new QomError('unknown-type', `Unknown type ${show(name)}${neededBy}.${hint}`);
}

/** The type with this name, which loaders may supply. */
export function findType(name: string): Type | undefined {
  return registry.get(name) ?? parts.loadType?.(name);
}

/** The type for a class or name, which may be neither linked nor initialised yet. */
export function lookUpType(ref: TypeRef, neededBy = ''): Type {
  const type = typeof ref === 'string' ? findType(ref) : ownTypeOf(ref);
  if (type) return type;
  if (typeof ref === 'string') throw unknownType(ref, neededBy);
  refuseUnusable(ref);
  if (typeof ref !== 'function') {
    throw new QomError(
      'unknown-type',
      `Expected a class or a type name, not ${show(ref)}${neededBy}.`,
    );
  }
  throw new QomError(
    'unregistered-class',
    `Class ${show(ref)}${neededBy} is not a QOM type. Decorate it with @qomType or ` +
      '@qomInterface, or first pass it to registerType.',
  );
}

/** Calls a thunk; gives a class or name back as it is. */
export function forceRef(ref: LazyTypeRef): TypeRef {
  if (typeof ref === 'string' || BRAND in ref) return ref as TypeRef;
  const isClass = Object.getOwnPropertyDescriptor(ref, 'prototype')?.writable === false;
  return isClass ? (ref as TypeRef) : (ref as () => TypeRef)();
}

/** The name that a reference gives, without loading that type. */
export function nameOfRef(ref: LazyTypeRef, neededBy = ''): string {
  const forced = forceRef(ref);
  return typeof forced === 'string' ? forced : lookUpType(forced, neededBy).name;
}
