// What only a type from `registerType` can have: a parent of its choice, no class, and callbacks.
import { show } from '../../base/arguments';
import { answerInstanceOf } from './class-init';
import { QomError } from '../../base/error';
import { defineMethod } from '../hooks/install';
import { parts } from '../parts';
import { inheritedTypeOf, INITIALISE } from '../core/type';
import type { Type } from '../core/type';
import type { HookInfo, QomClass } from '../core/type-info';

/** Each instance callback of a `TypeInfo` is an override that the runtime chains. */
export const CALLBACK_HOOKS = [
  { option: 'instancePostInit', method: 'postInit', parent: 'first' },
  { option: 'instanceFinalize', method: 'finalize', parent: 'last' },
] as const;

function checkPlainLinks(type: Type): void {
  if (type.parent) checkClassExtends(type, type.parent);
  if (type.lineage[0]!.name === 'interface') return;
  if (type.info.required?.length) {
    throw new QomError(
      'invalid-interface',
      `Type '${type.name}' has required methods, which only an interface can. Give it ` +
        "{ parent: 'interface' }, or remove them.",
    );
  }
}

function checkClassExtends(type: Type, parent: Type): void {
  if (!type.class) return;
  const extended = inheritedTypeOf(type.class);
  if (extended === parent || (!extended && parent.name === 'interface')) return;
  const wanted = parent.info.class ? parent.className : `classOf('${parent.name}')`;
  throw new QomError(
    'bad-parent',
    `Class ${show(type.class)} must extend ${wanted} to be a type with the parent '${parent.name}'.`,
  );
}

function emptyClass(type: Type): QomClass {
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

function addCallbackHooks(type: Type, infos: Map<string, HookInfo>): void {
  const prototype = type.class!.prototype as object;
  for (const { option, method, parent } of CALLBACK_HOOKS) {
    const callback = type.info[option];
    if (!callback) continue;
    infos.set(method, { method, parent });
    defineMethod(prototype, method, function (this: object) {
      return callback(this);
    });
  }
}

parts.checkPlainLinks = checkPlainLinks;
parts.emptyClass = emptyClass;
parts.addCallbackHooks = addCallbackHooks;
