import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { KnownName, QomInstance } from '../core/generated-types';
import { labelOf, peekRecord, recordOf, refuseUnusable } from '../core/instance';
import { ownTypeOf, type Type } from '../core/type';
import type { QomClass, TypeRef } from '../core/type-info';
import { initialise, readyType } from '../registry/class-init';
import { lookUpType, registry } from '../registry/lookup';

/** What a cast gives: the class itself when a class was cast, else the object as a `T`. */
type Cast<Subject, T extends object> = Subject extends QomClass
  ? Subject & QomClass<T>
  : Subject & T;

declare const PROVEN: unique symbol;

/**
 * What `isA` narrows to. If `T` has no required public member, every object fits it, and the
 * compiler would narrow the `else` branch to `never`. The extra member prevents that.
 */
type Proven<T> =
  Record<never, never> extends Pick<T, keyof T & string> ? T & { readonly [PROVEN]: true } : T;

function subjectType(subject: unknown): Type | undefined {
  const record = peekRecord(subject);
  return record !== undefined && !record.finalized ? record.type : typeOfClass(subject);
}

function typeOfClass(subject: unknown): Type | undefined {
  const type = ownTypeOf(subject);
  if (type) initialise(type);
  else refuseUnusable(subject);
  return type;
}

/**
 * Whether an object, or a class, is of a type or implements an interface. It narrows an object.
 * QEMU: `object_dynamic_cast`.
 */
export function isA<T extends object>(subject: unknown, type: QomClass<T>): subject is Proven<T>;
export function isA<Name extends KnownName>(
  subject: unknown,
  type: Name,
): subject is QomInstance<Name>;
export function isA(subject: unknown, type: TypeRef): boolean;
export function isA(subject: unknown, type: TypeRef): boolean {
  const own = subjectType(subject);
  // No loader is asked: nothing can be of a type that is not loaded.
  const target =
    typeof type === 'string' ? registry.get(type) : (ownTypeOf(type) ?? lookUpType(type));
  return own !== undefined && target !== undefined && own.conformsTo(target);
}

/**
 * Gives the object, or class, as the given type, or `undefined` if it is not one.
 * QEMU: `object_dynamic_cast` and `object_class_dynamic_cast`.
 */
export function tryCast<Subject, T extends object>(
  subject: Subject,
  type: QomClass<T>,
): Cast<NonNullable<Subject>, T> | undefined;
export function tryCast<Subject, Name extends KnownName>(
  subject: Subject,
  type: Name,
): Cast<NonNullable<Subject>, QomInstance<Name>> | undefined;
export function tryCast<Subject>(subject: Subject, type: TypeRef): NonNullable<Subject> | undefined;
export function tryCast(subject: unknown, type: TypeRef): unknown {
  return isA(subject, type) ? subject : undefined;
}

/** Gives the object, or class, as the given type, or throws. QEMU: `object_dynamic_cast_assert`. */
export function cast<Subject, T extends object>(
  subject: Subject,
  type: QomClass<T>,
): Cast<NonNullable<Subject>, T>;
export function cast<Subject, Name extends KnownName>(
  subject: Subject,
  type: Name,
): Cast<NonNullable<Subject>, QomInstance<Name>>;
export function cast<Subject>(subject: Subject, type: TypeRef): NonNullable<Subject>;
export function cast(subject: unknown, type: TypeRef): unknown {
  if (isA(subject, type)) return subject;
  throw badCast(subject, type);
}

function badCast(subject: unknown, type: TypeRef): QomError {
  const target = readyType(type);
  const own = subjectType(subject);
  const reason = own
    ? whyNot(own, target)
    : `it is not a QOM ${typeof subject === 'function' ? 'type' : 'object'}`;
  return new QomError(
    'bad-cast',
    `Cannot cast ${labelOf(subject)} to '${target.name}': ${reason}.`,
  );
}

/** Says why a cast from `type` to `target` fails. */
export function whyNot(type: Type, target: Type): string {
  const hasNamesake = (own: Type): boolean =>
    !own.extends(target) && own.lineage.some(({ name }) => name === target.name);
  if ([type, ...type.interfaces].some(hasNamesake)) {
    return `'${target.name}' was registered again, and this is its other version`;
  }
  const matches = type.interfaces.filter((entry) => entry.extends(target));
  if (matches.length > 1) {
    const names = matches.map((entry) => `'${entry.name}'`).join(' and ');
    return `that is ambiguous, as '${type.name}' reaches it through ${names}; use one of those`;
  }
  if (target.isInterface) return `'${type.name}' does not list it in its interfaces`;
  const names = type.lineage.map((ancestor) => ancestor.name);
  return `its type is ${names.reverse().join(' < ')}`;
}

/** The type of an object, class or name, ready for use. */
export function typeOf(subject: TypeRef | object): Type {
  const isRef = typeof subject === 'string' || typeof subject === 'function';
  return isRef ? readyType(subject as TypeRef) : recordOf(subject).type;
}

/**
 * The initialised class of an object or a type name. With `base`, the class is cast to it, so that
 * its statics are typed. QEMU: `object_get_class` and `object_class_by_name`.
 *
 * ```ts
 * classOf(device, Device).hotpluggable;
 * ```
 */
export function classOf<Base extends QomClass>(subject: TypeRef | object, base: Base): Base;
export function classOf(subject: TypeRef | object): new () => object;
export function classOf(subject: TypeRef | object, base?: QomClass): QomClass {
  const qomClass = typeOf(subject).class!;
  return base ? cast(qomClass, base) : qomClass;
}

type MethodsOf<T> = {
  [K in keyof T]: NonNullable<T[K]> extends CallableFunction ? K : never;
}[keyof T];
type MethodOf<T, K extends keyof T> = Extract<T[K], (...args: never) => unknown>;

/** Calls the implementation that a named ancestor has of a method, whatever overrides it. */
export function callAncestor<T extends object, K extends MethodsOf<T>>(
  object: NoInfer<T>,
  ancestor: QomClass<T>,
  method: K,
  ...args: Parameters<MethodOf<T, K>>
): ReturnType<MethodOf<T, K>>;
export function callAncestor(
  object: object,
  ancestor: TypeRef,
  method: string,
  ...args: unknown[]
): unknown;
export function callAncestor(
  object: object,
  ancestor: TypeRef,
  method: string,
  ...args: unknown[]
): unknown {
  const type = readyType(ancestor);
  cast(recordOf(object).object, ancestor);
  const implementation: unknown = Reflect.get(type.class!.prototype as object, method, object);
  if (typeof implementation === 'function') return Reflect.apply(implementation, object, args);
  const known = type.lineage.flatMap((owner) => Object.getOwnPropertyNames(owner.class!.prototype));
  throw new QomError(
    'missing-method',
    `Type '${type.name}' has no method ${show(method)}.${didYouMean(method, known)}`,
  );
}
