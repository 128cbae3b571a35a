import { QomError } from '../../base/error';
import { peekRecord } from '../core/instance';
import { parts } from '../parts';
import { ownTypeOf } from '../core/type';
import type { Type } from '../core/type';

let interfaceCount = 0;

/** Makes a type an interface. */
export function linkInterface(type: Type): void {
  parts.checkInterface?.(type);
  type.interfaceIndex = interfaceCount++;
  type.routes = countRoutes([type]);
}

/** Gives a type its parent's interfaces, then each declared one that those do not already cover. */
export function linkImplementer(type: Type, declared: readonly Type[]): void {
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

export function findDescriptor(start: object, name: string): PropertyDescriptor | undefined {
  for (let at: object | null = start; at; at = Object.getPrototypeOf(at) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}
