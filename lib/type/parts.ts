import type { QomError } from '../base/error';
import type { Type } from './core/type';
import type { HookInfo, QomClass, TypeInfo } from './core/type-info';

/** The steps of features that most programs never use. Later layers add theirs. */
export interface Parts {
  // loaders.ts
  loadType(name: string): Type | undefined;
  // sections.ts
  withImpliedHooks(info: TypeInfo): TypeInfo;
  // user-interfaces.ts
  checkInterface(type: Type): void;
  checkMethodsEarly(type: Type): void;
  completeMethods(type: Type, when: 'before-hooks' | 'after-hooks'): void;
  whyAmbiguous(type: Type, target: Type): string | undefined;
  // unregister.ts
  unregistered(type: Type, neededBy?: string): QomError;
  whyOtherVersion(type: Type, target: Type): string | undefined;
  // plain-types.ts
  checkPlainLinks(type: Type): void;
  emptyClass(type: Type): QomClass;
  addCallbackHooks(type: Type, hooks: Map<string, HookInfo>): void;
}

/**
 * The core reaches such a step only through here, and the export that offers the feature brings it.
 * So a bundler can drop the steps of what a page does not import, which nothing there could need.
 */
export const parts: Partial<Parts> = {};
