// The two steps that make a registered type usable. `link` finds its parent and interfaces, and
// `initialise` completes its class. QEMU does both in `type_initialize`.
import 'reflect-metadata';
import { isPromise, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { checkDeclarations } from '../core/declarations';
import { extensionsUsedBy } from '../core/extensions';
import { inheritedTypeOf, INITIALISE, markClass, type Type } from '../core/type';
import type { InitialisedClass, QomClass, TypeRef } from '../core/type-info';
import { installHooks, linkHooks } from '../hooks/install';
import { checkRequiredMethods, copyDefaultMethods } from './interface-methods';
import { answerInstanceOf, linkImplementer, linkInterface } from './interfaces';
import { lookUpType, unregisteredType } from './lookup';

/** The limit on the depth of object trees, ancestry and nested calls. It protects the stack. */
export const MAX_DEPTH = 1024;

/** The initialised type for a class or name. `neededBy` tells, in an error, who asked for it. */
export function readyType(ref: TypeRef, neededBy?: string): Type {
  const type = lookUpType(ref, neededBy);
  if (type.status !== 'ready') initialise(type);
  return type;
}

export function parentRefOf({ info }: Type): TypeRef | undefined {
  if (info.name === 'object' || info.name === 'interface') return undefined;
  return info.parent ?? (info.class && inheritedTypeOf(info.class)?.class) ?? 'object';
}

/** Finds a type's parent and interfaces, and makes every check that needs no class hook to run. */
export function link(type: Type, nesting = 0): void {
  if (type.status === 'linking') {
    throw new QomError(
      'cycle',
      `Type '${type.name}' is its own ancestor. Correct its parent or interfaces.`,
    );
  }
  if (type.status !== 'registered') return;
  type.status = 'linking';
  try {
    const resolve = (ref: TypeRef, role: string): Type => {
      const neededBy = ` (${role} of '${type.name}')`;
      const needed = lookUpType(ref, neededBy);
      if (needed.unregistered) throw unregisteredType(needed, neededBy);
      if (nesting < MAX_DEPTH) link(needed, nesting + 1);
      if (nesting < MAX_DEPTH && needed.depth < MAX_DEPTH) return needed;
      throw new QomError(
        'too-deep',
        `Type '${type.name}' is in a chain of over ${MAX_DEPTH} ancestors. Shorten it.`,
      );
    };
    const parentRef = parentRefOf(type);
    const parent = parentRef === undefined ? undefined : resolve(parentRef, 'the parent');
    type.parent = parent;
    type.lineage = [...(parent?.lineage ?? []), type];
    type.depth = type.lineage.length - 1;
    if (parent) checkClassExtends(type, parent);
    if (type.lineage[0]!.name === 'interface') {
      linkInterface(type);
    } else {
      refuseRequiredMethods(type);
      const declared = type.info.interfaces?.map((ref) => resolve(ref, 'an interface'));
      linkImplementer(type, declared ?? []);
    }
    linkHooks(type);
    checkDeclarations(type);
    for (const extension of extensionsUsedBy([type])) extension.check?.(type);
    type.status = 'linked';
  } finally {
    if (type.status === 'linking') type.status = 'registered';
  }
}

/** Refuses a class whose base class does not belong to the parent that its type names. */
function checkClassExtends(type: Type, parent: Type): void {
  if (!type.class) return;
  const extended = inheritedTypeOf(type.info.class ?? type.class);
  if (extended === parent || (!extended && parent.name === 'interface')) return;
  const wanted = parent.info.class ? parent.className : `classOf('${parent.name}')`;
  throw new QomError(
    'bad-parent',
    `Class ${show(type.class)} must extend ${wanted} to be a type with the parent '${parent.name}'.`,
  );
}

function refuseRequiredMethods(type: Type): void {
  if (!type.info.required?.length) return;
  throw new QomError(
    'invalid-interface',
    `Type '${type.name}' has required methods, which only an interface can. Give it ` +
      "{ parent: 'interface' }, or remove them.",
  );
}

/** Lets a type and its class find each other, and publishes the type info as metadata. */
export function bindClass(type: Type, qomClass: QomClass): void {
  type.class = qomClass;
  markClass(qomClass, type);
  Reflect.defineMetadata('qom:typeinfo', type.info, qomClass);
}

/** Runs the class hooks of a type and its ancestors, once. If one throws, the next use retries. */
export function initialise(type: Type): void {
  link(type);
  for (const ancestor of type.lineage) {
    if (ancestor.status === 'linked') runClassHooks(ancestor);
    if (ancestor.status === 'initialising' && ancestor !== type) {
      throw new QomError(
        'cycle',
        `The classInit of '${ancestor.name}' uses its subtype '${type.name}', which needs it to ` +
          'have finished. Use the subtype later.',
      );
    }
  }
}

function runClassHooks(type: Type): void {
  const declarations = type.declarations;
  type.status = 'initialising';
  try {
    type.interfaces.forEach(initialise);
    if (!type.class) bindClass(type, generateClass(type));
    const qomClass = type.class as InitialisedClass<object>;
    const { info } = type;
    copyDefaultMethods(type, 'keep-first');
    for (let ancestor = type.parent; ancestor; ancestor = ancestor.parent) {
      refuseAsync(
        ancestor,
        'classBaseInit',
        ancestor.info.classBaseInit?.(qomClass, info.classData),
      );
    }
    refuseAsync(type, 'classInit', info.classInit?.(qomClass, info.classData));
    // A clash of default methods is an error only now, because a class hook may have settled it.
    copyDefaultMethods(type, 'throw');
    checkRequiredMethods(type);
    checkDeclarations(type);
    installHooks(type);
    type.status = 'ready';
  } catch (error) {
    type.declarations = declarations;
    type.status = 'linked';
    throw error;
  } finally {
    // If a class hook created an object, the cache describes the class before it was complete.
    type.classState = undefined;
  }
}

/** Makes the class for a type that was registered without one. */
function generateClass(type: Type): QomClass {
  const Parent = (type.parent?.class ?? class {}) as new () => { [INITIALISE]?(type: Type): void };
  class Generated extends Parent {
    constructor() {
      super();
      this[INITIALISE]?.(type);
    }
  }
  if (type.isInterface) answerInstanceOf(Generated);
  return Object.defineProperty(Generated, 'name', { value: type.name });
}

function refuseAsync(owner: Type, hook: string, result: unknown): void {
  if (!isPromise(result)) return;
  // The error below is the report; a later rejection would only end the process.
  result.then(undefined, () => undefined);
  throw new QomError(
    'async-hook',
    `The ${hook} of '${owner.name}' returned a promise, but hooks are synchronous. Remove async.`,
  );
}
