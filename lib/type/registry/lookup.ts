// The table of types by name, and the ways to find a type from a name or a class.
import { isPromise, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { isTypeName } from '../../base/names';
import { didYouMean } from '../../base/suggest';
import { refuseUnusable } from '../core/instance';
import { BRAND, inheritedTypeOf, ownTypeOf, type Type } from '../core/type';
import type { LazyTypeRef, TypeRef } from '../core/type-info';

/** Loads the module that defines a type, if it knows of one. It may return a promise. */
export type TypeLoader = (name: string) => unknown;

/** The other types that a type uses by name, such as its children's. */
export type TypeNeeds = (name: string) => readonly string[] | undefined;

export const registry = new Map<string, Type>();
export const loaders = new Map<TypeLoader, TypeNeeds | undefined>();
const namesBeingLoaded = new Set<string>();

const IMPORT_HINT =
  ' Import the module that defines it. If you do, a bundler may have dropped that import: ' +
  'look for "sideEffects": false in the package.json above the module.';

export function unknownType(name: string, neededBy = ''): QomError {
  const hint = didYouMean(name, registry.keys()) || IMPORT_HINT;
  return new QomError('unknown-type', `Unknown type ${show(name)}${neededBy}.${hint}`);
}

export function unregisteredType({ name }: Type, neededBy = ''): QomError {
  const fix = neededBy ? 'Use its new class' : 'Create it by name, or from its new class';
  return new QomError(
    'unregistered-class',
    `Type '${name}'${neededBy} has been unregistered. ${fix}.`,
  );
}

/** The type for a class or name, if it is registered already. No loader is asked. */
export function peekType(ref: TypeRef): Type | undefined {
  return typeof ref === 'string' ? registry.get(ref) : ownTypeOf(ref);
}

/** The type with this name. If none is registered, the type loaders are asked for it. */
export function findType(name: string): Type | undefined {
  return registry.get(name) ?? askLoaders(name);
}

/** Whether to ask loaders for a name. It must be valid, as a loader may build a path from it. */
export function isLoadable(name: string): boolean {
  return !registry.has(name) && isTypeName(name);
}

function askLoaders(name: string): Type | undefined {
  if (!isLoadable(name) || namesBeingLoaded.has(name)) return undefined;
  namesBeingLoaded.add(name);
  let isPending = false;
  try {
    for (const loader of loaders.keys()) {
      const result = loader(name);
      if (isPromise(result)) {
        isPending = true;
        // loadTypes() asks again, and reports the failure to someone who waits for it.
        result.then(undefined, () => undefined);
      }
      if (registry.has(name)) return registry.get(name);
    }
  } finally {
    namesBeingLoaded.delete(name);
  }
  if (!isPending) return undefined;
  throw new QomError(
    'unknown-type',
    `Type ${show(name)} is not loaded yet. First await loadTypes(${show(name)}).` +
      didYouMean(name, registry.keys()),
  );
}

/** The type for a class or name, or an error. The type may not be linked or initialised yet. */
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
  const base = inheritedTypeOf(ref);
  const hint =
    base && !base.builtIn
      ? ` If another decorator wraps the class of '${base.name}', put @qomType outermost.`
      : '';
  throw new QomError(
    'unregistered-class',
    `Class ${show(ref)}${neededBy} is not a QOM type. Decorate it with @qomType or ` +
      `@qomInterface, or first pass it to registerType.${hint}`,
  );
}

/** Turns `() => TheClass` into the class. A class or a name is returned as it is. */
export function forceRef(ref: LazyTypeRef): TypeRef {
  if (typeof ref === 'string' || BRAND in ref) return ref as TypeRef;
  // Of all functions, only a class has a read-only prototype.
  const isClass = Object.getOwnPropertyDescriptor(ref, 'prototype')?.writable === false;
  return isClass ? (ref as TypeRef) : (ref as () => TypeRef)();
}

/** The name that a reference gives, without loading that type. */
export function nameOfRef(ref: LazyTypeRef, neededBy = ''): string {
  const forced = forceRef(ref);
  return typeof forced === 'string' ? forced : lookUpType(forced, neededBy).name;
}
