// The hardware layer adds lists to `TypeInfo`, such as `registers`, `clocks` and `gpioIn`. For each
// it adds an extension here, which the lower layers call without knowing what the list means.
import type { InstanceRecord, Type } from './type';
import type { HookInfo, TypeInfo } from './type-info';

/** What an extension does at certain moments in the life of each object of one type. */
export interface ExtensionSteps<State = InstanceRecord> {
  /** The fields whose objects it adopts as children. */
  readonly childMembers?: readonly string[];
  /** Runs after the constructors, before children are adopted. */
  constructed?(state: State): void;
  /** Runs before the `realize` hook. Whatever it adds is removed again at unrealize. */
  realizing?(state: State): void;
  /** Runs once the `realize` hook has returned, before children are realized. */
  realized?(state: State): void;
  /** Runs in the enter phase of a reset, before the class's own methods. */
  entering?(state: State): void;
}

/** The code behind one added list of `TypeInfo`, whose name is `key`. */
export interface Extension<State = InstanceRecord> {
  readonly key: keyof TypeInfo;
  /** Throws for a mistake in a type's own list. It runs once the type's ancestors are known. */
  check?(type: Type): void;
  /** Runs once for each type that has or inherits such a list. */
  prepare(type: Type): ExtensionSteps<State>;
}

export const extensions = new Map<keyof TypeInfo, Extension>();

export function addExtension<State extends InstanceRecord>(extension: Extension<State>): void {
  extensions.set(extension.key, extension as unknown as Extension);
}

/** The extensions in whose list any of these types has an entry. */
export function extensionsUsedBy(types: readonly Type[]): Extension[] {
  return [...extensions.values()].filter(({ key }) =>
    types.some(({ info }) => (info[key] as unknown[] | undefined)?.length),
  );
}

/** The methods that the extensions' entries name, as `@onWrite`'s entries do. */
export function handlerMethods(info: Partial<TypeInfo>): Set<string> {
  const entries = [...extensions.keys()].flatMap((key) => (info[key] ?? []) as unknown[]);
  const methods = entries.map((entry) => (entry as Partial<HookInfo> | null)?.method);
  return new Set(methods.filter((method) => method !== undefined));
}

/** Adds each of the `handlerMethods` to `hooks`. */
export function withImpliedHooks<Info extends Partial<TypeInfo>>(info: Info): Info {
  const methods = handlerMethods(info);
  for (const { method } of info.hooks ?? []) methods.delete(method);
  const implied = [...methods].map((method) => ({ method }));
  return implied.length > 0 ? { ...info, hooks: [...(info.hooks ?? []), ...implied] } : info;
}
