// An interface is a type that descends from `interface`. It has methods but no objects. Other types
// list it in `interfaces`, and can then be cast to it. QEMU: `InterfaceInfo`.
import { QomError } from '../../base/error';
import { extensionsUsedBy, handlerMethods } from '../core/extensions';
import { peekRecord } from '../core/instance';
import { ownTypeOf, type Type } from '../core/type';
import type { QomClass } from '../core/type-info';
import { warnAboutType } from '../core/warn';

let interfaceCount = 0;

/** Links a type that descends from `interface`, and gives it its `interfaceIndex`. */
export function linkInterface(type: Type): void {
  refuseState(type);
  type.interfaceIndex = interfaceCount++;
  type.implementationCounts = countImplementations([type]);
  if (type.class) answerInstanceOf(type.class);
}

/** Refuses an interface with fields, properties or anything else that only objects can have. */
function refuseState(type: Type): void {
  const { info } = type;
  const fields = type.class ? Object.keys(Reflect.construct(type.class, []) as object) : [];
  const options = ['instanceInit', 'instancePostInit', 'instanceFinalize'] as const;
  const lists = ['interfaces', 'properties'] as const;
  const handlers = handlerMethods(info);
  const [extra] = [
    ...fields.map((field) => `the field ${field}`),
    ...options.filter((option) => info[option]),
    ...lists.filter((list) => info[list]?.length),
    ...(info.hooks ?? [])
      .filter(({ method, phase, parent }) => phase ?? parent ?? handlers.has(method))
      .map(({ method }) => `hooks other than a plain @hook(), as on ${method}()`),
  ];
  if (extra) {
    throw new QomError(
      'invalid-interface',
      `Interface '${type.name}' cannot have ${extra}: it holds only methods. Move that to the ` +
        'types that implement it.',
    );
  }
  for (const { key } of extensionsUsedBy([type])) {
    warnAboutType(
      `The ${key} of interface '${type.name}' do nothing: it holds only methods. Move them to ` +
        'the types that implement it.',
    );
  }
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
  type.implementationCounts =
    type.parent && declared.length === 0
      ? type.parent.implementationCounts
      : countImplementations(entries);
}

/**
 * Works out `Type.implementationCounts`. Counts stop at two, which already means ambiguous. Those
 * of the interfaces that the library acts on stop at one, so that a second route cannot undo that.
 */
function countImplementations(entries: readonly Type[]): Uint8Array {
  const counts = new Uint8Array(Math.max(-1, ...entries.map((entry) => entry.interfaceIndex)) + 1);
  for (const entry of entries) {
    for (const { interfaceIndex, builtIn, depth } of entry.lineage) {
      const limit = builtIn && depth > 0 ? 1 : 2;
      counts[interfaceIndex] = Math.min(limit, counts[interfaceIndex]! + 1);
    }
  }
  return counts;
}

/** Makes `instanceof` work for an interface's class, which is in no object's prototype chain. */
export function answerInstanceOf(qomClass: QomClass): void {
  const value = implementsInterface;
  Object.defineProperty(qomClass, Symbol.hasInstance, { value, configurable: true });
}

function implementsInterface(this: unknown, value: unknown): boolean {
  const target = ownTypeOf(this);
  // An unregistered subclass inherits this method, and must keep the ordinary `instanceof`.
  if (!target) return Function.prototype[Symbol.hasInstance].call(this, value);
  return peekRecord(value)?.type.conformsTo(target) === true;
}

/** The descriptor of a member of `start`, whether it is its own or inherited. */
export function findDescriptor(start: object, name: string): PropertyDescriptor | undefined {
  for (let at: object | null = start; at; at = Object.getPrototypeOf(at) as object | null) {
    const descriptor = Object.getOwnPropertyDescriptor(at, name);
    if (descriptor) return descriptor;
  }
  return undefined;
}
