// A type reaches its first object in three steps. It is registered (here), linked to its parent and
// interfaces once those exist, and initialised at its first use (both in `class-init.ts`). So, as
// in QEMU, a type may be registered before a parent that it gives by name.
import { checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkTypeName } from '../../base/names';
import { declareProperty } from '../core/declarations';
import { withImpliedHooks } from '../core/extensions';
import { refuseUnusable } from '../core/instance';
import { inheritedTypeOf, ownTypeOf, Type } from '../core/type';
import type { QomClass, TypeInfo, TypeRef } from '../core/type-info';
import { checkHookInfos, ownPrototypes, wrapHooks } from '../hooks/install';
import { bindClass, link, parentRefOf } from './class-init';
import { checkRequiredMethods, copyDefaultMethods, hasAllMethods } from './interface-methods';
import { peekType, registry } from './lookup';

/** The options that `@qomType` and `registerType` both accept. */
export const TYPE_OPTIONS = [
  ...['abstract', 'interfaces', 'description'],
  ...['classData', 'classInit', 'classBaseInit'],
];

/** Maps a base class to a type that extends it, so that registering the base afterwards fails. */
const registeredSubtypes = new WeakMap<object, Type>();

/** The entry point of standard parts that is being imported at this moment, if any. */
export const loading: { entryPoint?: string } = {};

const observers = new Set<(type: Type) => void>();

/** Calls `observe` during each later registration, while its caller is still on the stack. */
export function observeRegistrations(observe: (type: Type) => void): void {
  observers.add(observe);
}

/** Registers one of the library's own types, which can never be unregistered. */
export function registerBuiltIn<T extends object>(info: TypeInfo<T>): Type {
  const type = defineType(info as unknown as TypeInfo);
  type.builtIn = true;
  return type;
}

/** Adds a type to the registry. The class decorators and `registerType` both end here. */
export function defineType(given: TypeInfo): Type {
  checkDefinition(given);
  const info = Object.freeze({ ...withImpliedHooks(given) });
  const declarations = info.properties?.map((property) => declareProperty(property, info.name));
  const type = new Type(info, declarations ?? []);
  type.entryPoint = loading.entryPoint;
  // Link now if the parent and interfaces allow it, so that an error points at the definition.
  if (neededRefs(type).every(isLinked)) {
    link(type);
    if (hasAllMethods(type)) checkRequiredMethods(type);
  }
  if (info.class) bindClass(type, info.class);
  if (info.class && type.status === 'linked') {
    for (const { constructor } of ownPrototypes(type)) registeredSubtypes.set(constructor, type);
    // The methods are put in place now, because a test may spy on them before the first use.
    if (hasAllMethods(type)) copyDefaultMethods(type, 'keep-first');
    wrapHooks(type, 'skip');
  }
  registry.set(info.name, type);
  for (const observe of observers) observe(type);
  return type;
}

/** Makes a type's objects from `wrapper`, a subclass that another class decorator has returned. */
export function adoptWrapper(type: Type, wrapper: QomClass): void {
  const isUnused = type.status === 'registered' || type.status === 'linked';
  if (!isUnused || ownTypeOf(wrapper) || inheritedTypeOf(wrapper) !== type) return;
  if (!(wrapper.prototype instanceof type.class!)) return;
  bindClass(type, wrapper);
  if (type.status === 'linked') wrapHooks(type, 'skip');
}

function checkDefinition(info: TypeInfo): void {
  const label = `Type ${show(info.name)}`;
  checkTypeName(info.name);
  checkOptionTypes(info, 'function', ['classInit', 'classBaseInit'], label);
  checkOptionTypes(info, 'boolean', ['abstract'], label);
  checkOptionTypes(info, 'string', ['description'], label);
  checkLists(info, ['interfaces', 'required'], label);
  refuseUnusable(info.class);
  const rival = registry.get(info.name);
  const entryPoint = rival?.entryPoint ?? loading.entryPoint;
  if (rival && entryPoint) {
    // An import that fails here never reaches its end, which would have done this.
    loading.entryPoint = undefined;
    throw new QomError(
      'duplicate-type',
      `Type '${info.name}' is defined both by this program and by ${entryPoint}, which it imports. ` +
        `Give yours another name, or use the one from ${entryPoint}.`,
    );
  }
  if (rival) {
    throw new QomError(
      'duplicate-type',
      `Type '${info.name}' is already registered${rival.class ? `, by ${rival.className}` : ''}. ` +
        'Choose another name; if its module is being reloaded, call unregisterType first.',
    );
  }
  const owner = ownTypeOf(info.class);
  if (owner && !owner.unregistered) {
    throw new QomError(
      'duplicate-type',
      `Class ${owner.className} is already the type '${owner.name}'. Subclass it for '${info.name}'.`,
    );
  }
  const subtype = info.class && registeredSubtypes.get(info.class);
  if (subtype && !subtype.unregistered) {
    throw new QomError(
      'bad-parent',
      `${label} comes after its subclass '${subtype.name}', which took another parent. Register ` +
        `it first, or give the subclass { parent: '${info.name}' }.`,
    );
  }
  checkHookInfos(info);
}

export function checkLists(info: TypeInfo, lists: (keyof TypeInfo)[], label: string): void {
  for (const list of lists) {
    if (info[list] === undefined || Array.isArray(info[list])) continue;
    throw new QomError('invalid-argument', `${label} needs an array as its ${list}.`);
  }
}

/** The parent and the interfaces that a type's definition names. */
export function neededRefs(type: Type): TypeRef[] {
  const parent = parentRefOf(type);
  return [...(parent === undefined ? [] : [parent]), ...(type.info.interfaces ?? [])];
}

/**
 * Whether a parent or interface is linked already. A class that is not a type also gives true, so
 * that linking goes ahead and reports the mistake.
 */
function isLinked(ref: TypeRef): boolean {
  const type = peekType(ref);
  return type ? type.status !== 'registered' : typeof ref !== 'string';
}

registerBuiltIn({ name: 'interface', class: class Interface {} });
