import type { Type } from '../../type/core/type';
import type { QomClass, TypeRef } from '../../type/core/type-info';
import { readyType } from '../../type/registry/class-init';
import type { QomObject } from '../core/qom-object';
import { checkSystem } from '../core/slots';
import { stateOf } from '../core/state';
import { deadEnd, findPath, requirePath, stepsOf, walk, wrongType } from '../paths/find-path';
import type { System } from './system';

/**
 * The object at a path, or an error that says where the path ends. A path without a leading `/` is
 * partial: it must match at exactly one place in the tree, counting only objects of the type. QEMU:
 * `object_resolve_path_type`.
 */
export function resolvePath<T extends object>(system: System, path: string, type: QomClass<T>): T;
export function resolvePath(system: System, path: string, type?: TypeRef): QomObject;
export function resolvePath(system: System, path: string, type?: TypeRef): object {
  checkSystem(system);
  return requirePath(system, path, optionalType(type)).object;
}

/**
 * As `resolvePath`, but `undefined` if no object of the type is there. Ambiguity still throws.
 * QEMU: `object_resolve_path`.
 */
export function tryResolvePath<T extends object>(
  system: System,
  path: string,
  type: QomClass<T>,
): T | undefined;
export function tryResolvePath(system: System, path: string, type?: TypeRef): QomObject | undefined;
export function tryResolvePath(system: System, path: string, type?: TypeRef): object | undefined {
  checkSystem(system);
  return findPath(system, path, optionalType(type))?.object;
}

/**
 * Walks a path from an object, without searching. An absolute path starts from the root. QEMU:
 * `object_resolve_path_at`.
 */
export function resolveFrom<T extends object>(start: object, path: string, type: QomClass<T>): T;
export function resolveFrom(start: object, path: string, type?: TypeRef): QomObject;
export function resolveFrom(start: object, path: string, type?: TypeRef): object {
  const from = stateOf(start);
  const steps = stepsOf(path);
  const wanted = optionalType(type);
  if (path.startsWith('/')) return requirePath(from.system, path, wanted).object;
  const found = walk(from, steps);
  if (!found) throw deadEnd(from, path);
  if (wanted && !found.type.conformsTo(wanted)) throw wrongType(path, found, wanted);
  return found.object;
}

/**
 * As `resolveFrom`, but `undefined` if no object of the type is there. The path may be one name.
 * QEMU: `object_resolve_path_component`.
 */
export function tryResolveFrom<T extends object>(
  start: object,
  path: string,
  type: QomClass<T>,
): T | undefined;
export function tryResolveFrom(start: object, path: string, type?: TypeRef): QomObject | undefined;
export function tryResolveFrom(start: object, path: string, type?: TypeRef): object | undefined {
  const from = stateOf(start);
  const steps = stepsOf(path);
  const wanted = optionalType(type);
  const found = walk(path.startsWith('/') ? stateOf(from.system.root) : from, steps);
  return !wanted || found?.type.conformsTo(wanted) ? found?.object : undefined;
}

function optionalType(type: TypeRef | undefined): Type | undefined {
  return type === undefined ? undefined : readyType(type);
}
