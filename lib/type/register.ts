import { checkOptions, checkOptionTypes, show } from './arguments';
import { bindClass, link, parentRefOf } from './class-init';
import { declareProperty } from './declarations';
import { QomError } from './error';
import { checkHookInfos, ownPrototypes } from './hooks';
import { refuseUnusable } from './instance';
import { checkRequiredMethods } from './interfaces';
import { registry, unknownType } from './lookup';
import { checkTypeName } from './names';
import { sections, withImpliedHooks } from './sections';
import { ownTypeOf, Type } from './type';
import type { TypeInfo, TypeRef } from './type-info';

export const TYPE_OPTIONS = [
  ...['abstract', 'interfaces', 'description'],
  ...['classData', 'classInit', 'classBaseInit'],
];
const LISTS = ['interfaces', 'properties', 'hooks', 'required'] as const;
const INSTANCE_HOOKS = ['instanceInit', 'instancePostInit', 'instanceFinalize'];
const TYPE_INFO_KEYS = [
  ...TYPE_OPTIONS,
  ...['name', 'class', 'parent', 'properties', 'hooks', 'required'],
  ...INSTANCE_HOOKS,
];

/** For a class that was no type when its subclass was registered, that subclass's type. */
const passedOver = new WeakMap<object, Type>();

let observer: ((type: Type) => void) | undefined;

/** Has `observe` called inside each later registration, where the stack shows who made it. */
export function observeRegistrations(observe: (type: Type) => void): void {
  observer = observe;
}

/** Defines a type, with only those sections that have been loaded. */
export function registerType<T extends object = object, Data = undefined>(
  info: TypeInfo<T, Data>,
): void {
  addType(info as unknown as TypeInfo);
}

/** Registers one of the library's own types, which can never be unregistered. */
export function registerBuiltIn<T extends object>(info: TypeInfo<T>): Type {
  const type = addType(info as unknown as TypeInfo);
  type.builtIn = true;
  return type;
}

function addType(given: TypeInfo): Type {
  checkTypeInfo(given);
  const info = Object.freeze({ ...withImpliedHooks(given) });
  const declarations = info.properties?.map((property) => declareProperty(property, info.name));
  const type = new Type(info, declarations ?? []);
  // Mistakes are best reported at the definition, so check now unless a name is still to come.
  if (neededRefs(type).every(isLinked)) {
    link(type);
    const isComplete = [type, ...type.interfaces].every(({ lineage }) => lineage.every(isFixed));
    if (isComplete) checkRequiredMethods(type);
  }
  if (info.class) bindClass(type, info.class);
  if (info.class && type.status === 'linked') {
    for (const { constructor } of ownPrototypes(type)) passedOver.set(constructor, type);
  }
  registry.set(info.name, type);
  observer?.(type);
  return type;
}

function checkTypeInfo(info: TypeInfo): void {
  const label = typeof info === 'object' && info?.name ? `Type ${show(info.name)}` : 'registerType';
  checkOptions(info, [...TYPE_INFO_KEYS, ...sections.keys()], label);
  checkTypeName(info.name);
  checkOptionTypes(info, 'function', ['classInit', 'classBaseInit', ...INSTANCE_HOOKS], label);
  checkOptionTypes(info, 'boolean', ['abstract'], label);
  checkOptionTypes(info, 'string', ['description'], label);
  for (const list of [...LISTS, ...Array.from(sections.values(), ({ key }) => key)]) {
    if (info[list] === undefined || Array.isArray(info[list])) continue;
    throw new QomError('invalid-argument', `${label} needs an array as its ${list}.`);
  }
  if (info.class !== undefined && !(typeof info.class === 'function' && info.class.prototype)) {
    throw new QomError(
      'invalid-argument',
      `${label} needs a class for class, not ${show(info.class)}.`,
    );
  }
  refuseUnusable(info.class);
  const rival = registry.get(info.name);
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
  const subtype = info.class && passedOver.get(info.class);
  if (subtype && !subtype.unregistered) {
    throw new QomError(
      'bad-parent',
      `${label} comes after its subclass '${subtype.name}', which took another parent. Register ` +
        `it first, or give the subclass { parent: '${info.name}' }.`,
    );
  }
  checkHookInfos(info);
}

function neededRefs(type: Type): TypeRef[] {
  const parent = parentRefOf(type);
  return [...(parent === undefined ? [] : [parent]), ...(type.info.interfaces ?? [])];
}

function peekType(ref: TypeRef): Type | undefined {
  return typeof ref === 'string' ? registry.get(ref) : ownTypeOf(ref);
}

/** A class that is no type counts too: it never will be one, so linking may as well say so. */
function isLinked(ref: TypeRef): boolean {
  const type = peekType(ref);
  return type ? type.status !== 'registered' : typeof ref !== 'string';
}

/** Whether no class hook can still add methods. */
function isFixed({ info }: Type): boolean {
  return info.class !== undefined && !info.classInit && !info.classBaseInit;
}

/** Frees a type's name, so that its module can be loaded again. Existing objects keep working. */
export function unregisterType(name: string): void {
  checkTypeName(name);
  const type = registry.get(name);
  if (!type) throw unknownType(name);
  if (type.builtIn) {
    throw new QomError('type-in-use', `Type '${name}' is built in, and cannot be unregistered.`);
  }
  const dependents = [...registry.values()].filter(
    (other) => other !== type && neededRefs(other).some((ref) => peekType(ref) === type),
  );
  // Types that name each other as parent would otherwise hold each other for ever.
  if (dependents.length > 0 && !isInCycle(type)) {
    const names = dependents.map((other) => `'${other.name}'`).join(', ');
    throw new QomError(
      'type-in-use',
      `Type '${name}' is still extended or implemented by ${names}. Unregister subtypes first.`,
    );
  }
  registry.delete(name);
  type.unregistered = true;
}

function isInCycle(type: Type): boolean {
  const reached = new Set([type]);
  for (const each of reached) {
    for (const needed of neededRefs(each).map(peekType)) {
      if (needed === type) return true;
      if (needed) reached.add(needed);
    }
  }
  return false;
}

registerBuiltIn({ name: 'interface', class: class Interface {} });
