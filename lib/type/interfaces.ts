import { QomError } from './error';
import { peekRecord } from './instance';
import { ownTypeOf } from './type';
import type { Type } from './type';

let interfaceCount = 0;

/** The interface that supplied each default method. */
const suppliers = new WeakMap<object, Type>();

/** Makes a type an interface, refusing whatever only objects can have. */
export function linkInterface(type: Type): void {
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
  type.interfaceIndex = interfaceCount++;
  type.routes = countRoutes([type]);
}

/** Gives a type its parent's interfaces, then each declared one that those do not already cover. */
export function linkImplementer(type: Type, declared: readonly Type[]): void {
  if (type.info.required?.length) {
    throw new QomError(
      'invalid-interface',
      `Type '${type.name}' has required methods, which only an interface can. Give it ` +
        "{ parent: 'interface' }, or remove them.",
    );
  }
  const entries = [...(type.parent?.interfaces ?? [])];
  for (const candidate of declared) {
    if (!candidate.isInterface) {
      throw new QomError(
        'invalid-interface',
        `Type '${type.name}' lists '${candidate.name}' as an interface, which it is not. ` +
          'Extend it instead, or define it with @qomInterface.',
      );
    }
    if (!entries.some((entry) => entry.extends(candidate))) entries.push(candidate);
  }
  type.interfaces = entries;
  type.routes = type.parent && declared.length === 0 ? type.parent.routes : countRoutes(entries);
}

function countRoutes(entries: readonly Type[]): Uint8Array {
  const routes = new Uint8Array(Math.max(-1, ...entries.map((entry) => entry.interfaceIndex)) + 1);
  for (const entry of entries) {
    for (const { interfaceIndex } of entry.lineage) {
      routes[interfaceIndex] = Math.min(2, routes[interfaceIndex]! + 1);
    }
  }
  return routes;
}

/** `instanceof` for an interface's class, which is in no object's prototype chain. */
export function implementsInterface(this: unknown, value: unknown): boolean {
  const target = ownTypeOf(this);
  // A subclass that is no type inherits this method, but must answer as any class does.
  if (!target) return Function.prototype[Symbol.hasInstance].call(this, value);
  return peekRecord(value)?.type.conformsTo(target) === true;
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

export function findDescriptor(start: object, name: string): PropertyDescriptor | undefined {
  for (let at: object | null = start; at; at = Object.getPrototypeOf(at) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Gives a class the default methods of its new interfaces, where it has none of its own. */
export function copyDefaults(type: Type, onClash: 'keep-first' | 'throw'): void {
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
