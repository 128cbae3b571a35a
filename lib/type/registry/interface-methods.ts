// The methods of an interface. One with a body is a default, which is copied to each implementing
// class that lacks it. One that is listed in `required` must be in each concrete implementer.
import { QomError } from '../../base/error';
import type { Type } from '../core/type';
import { ownPrototypes } from '../hooks/install';
import { overrideOf } from '../hooks/overrides';
import { findDescriptor } from './interfaces';

/** For each default method that has been copied, the interface that it came from. */
const suppliers = new WeakMap<object, Type>();

/** The default methods of an interface and its ancestors, each with the one that defines it. */
function defaultsOf(entry: Type): Map<string, [PropertyDescriptor, Type]> {
  const defaults = new Map<string, [PropertyDescriptor, Type]>();
  for (const owner of entry.lineage) {
    const descriptors = ownPrototypes(owner).map(Object.getOwnPropertyDescriptors);
    for (const [name, descriptor] of descriptors.flatMap((each) => Object.entries(each))) {
      if (name !== 'constructor') defaults.set(name, [descriptor, owner]);
    }
  }
  return defaults;
}

/**
 * Copies to a class the defaults of the interfaces that it adds, unless it has such a method. A
 * derived interface's default replaces its ancestor's. Those of unrelated interfaces clash.
 */
export function copyDefaultMethods(type: Type, onClash: 'keep-first' | 'throw'): void {
  const prototype = type.class!.prototype as object;
  for (const entry of type.interfaces.slice(type.parent?.interfaces.length)) {
    for (const [name, [descriptor, owner]] of defaultsOf(entry)) {
      const found = findDescriptor(prototype, name);
      const isFromObject = name in Object.prototype && found?.value === Reflect.get({}, name);
      const present = isFromObject ? undefined : found;
      const current: unknown = overrideOf(present?.value)?.body ?? present?.value ?? present?.get;
      const rival = suppliers.get(current as object);
      if (present && (!rival || rival.extends(owner))) continue;
      if (rival && !owner.extends(rival)) {
        if (onClash === 'keep-first') continue;
        throw new QomError(
          'invalid-interface',
          `Type '${type.name}' gets a default ${name}() from both '${rival.name}' and ` +
            `'${owner.name}'. Define ${name}() in ${type.className}.`,
        );
      }
      const body: unknown = descriptor.value ?? descriptor.get;
      if (typeof body === 'function') suppliers.set(body, owner);
      Object.defineProperty(prototype, name, descriptor);
    }
  }
}

/** Refuses a concrete type that lacks a method which one of its interfaces requires. */
export function checkRequiredMethods(type: Type): void {
  if (type.isAbstract) return;
  const prototypes = [type, ...type.interfaces].map((owner) => owner.class?.prototype as object);
  for (const owner of type.interfaces.flatMap((entry) => entry.lineage)) {
    for (const method of owner.info.required ?? []) {
      if (prototypes.some((prototype) => prototype && method in prototype)) continue;
      throw new QomError(
        'missing-method',
        `Type '${type.name}' lacks ${method}(), which interface '${owner.name}' requires. ` +
          `Add that method to ${type.className}, or mark the type { abstract: true }.`,
      );
    }
  }
}

/** Whether no class hook of the type, its ancestors or its interfaces could still add a method. */
export function hasAllMethods(type: Type): boolean {
  const isFinal = ({ info }: Type): boolean =>
    info.class !== undefined && !info.classInit && !info.classBaseInit;
  return [type, ...type.interfaces].every(({ lineage }) => lineage.every(isFinal));
}
