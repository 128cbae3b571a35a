// What only the interfaces of users have: default methods, required methods, and mistakes.
import { QomError } from '../../base/error';
import { findDescriptor } from './interfaces';
import { parts } from '../parts';
import type { Type } from '../core/type';

/** The interface that supplied each default method. */
const suppliers = new WeakMap<object, Type>();

/** Refuses whatever only objects can have. */
function checkInterface(type: Type): void {
  const { info } = type;
  const fields = type.class ? Object.keys(Reflect.construct(type.class, []) as object) : [];
  const options = ['instanceInit', 'instancePostInit', 'instanceFinalize'] as const;
  const lists = ['interfaces', 'properties', 'hooks'] as const;
  const [extra] = [
    ...fields.map((field) => `the field ${field}`),
    ...options.filter((option) => info[option]),
    ...lists.filter((list) => info[list]?.length),
  ];
  if (extra) {
    throw new QomError(
      'invalid-interface',
      `Interface '${type.name}' cannot have ${extra}: it holds only methods. Move that to the ` +
        'types that implement it.',
    );
  }
}

function defaultsOf(entry: Type): Map<string, [PropertyDescriptor, Type]> {
  const defaults = new Map<string, [PropertyDescriptor, Type]>();
  for (const owner of entry.lineage) {
    const descriptors = Object.getOwnPropertyDescriptors(owner.class?.prototype ?? {});
    for (const [name, descriptor] of Object.entries(descriptors)) {
      if (name !== 'constructor') defaults.set(name, [descriptor, owner]);
    }
  }
  return defaults;
}

/** Gives a class the default methods of its new interfaces, where it has none of its own. */
function copyDefaults(type: Type, onClash: 'keep-first' | 'throw'): void {
  const prototype = type.class!.prototype as object;
  for (const entry of type.interfaces.slice(type.parent?.interfaces.length)) {
    for (const [name, [descriptor, owner]] of defaultsOf(entry)) {
      const found = findDescriptor(prototype, name);
      const isObjects = name in Object.prototype && found?.value === Reflect.get({}, name);
      const present = isObjects ? undefined : found;
      const rival = present && suppliers.get((present.value ?? present.get) as object);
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
function checkRequiredMethods(type: Type): void {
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

/** Whether no class hook can still add methods. */
function isFixed({ info }: Type): boolean {
  return info.class !== undefined && !info.classInit && !info.classBaseInit;
}

parts.checkInterface = checkInterface;

parts.whyAmbiguous = (type, target): string | undefined => {
  const routes = type.interfaces.filter((entry) => entry.extends(target));
  if (routes.length > 1) {
    const names = routes.map((entry) => `'${entry.name}'`).join(' and ');
    return `that is ambiguous, as '${type.name}' reaches it through ${names}; use one of those`;
  }
  return undefined;
};

parts.checkMethodsEarly = (type): void => {
  const isComplete = [type, ...type.interfaces].every(({ lineage }) => lineage.every(isFixed));
  if (isComplete) checkRequiredMethods(type);
};

parts.completeMethods = (type, when): void => {
  if (when === 'before-hooks') return copyDefaults(type, 'keep-first');
  // Only now, since a class hook may have settled a clash.
  copyDefaults(type, 'throw');
  checkRequiredMethods(type);
};
