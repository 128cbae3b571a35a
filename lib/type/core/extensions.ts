import type { InstanceRecord, Type } from './type';
import type { HookInfo, TypeInfo } from './type-info';

/** What a extension does for each object of one type. */
export interface ExtensionSteps<State = InstanceRecord> {
  /** After the constructors, before children are adopted. */
  constructed?(state: State): void;
  /** Before the `realize` hook. What it adds goes again at unrealize. */
  realizing?(state: State): void;
  /** In the enter phase of a reset, before the class's own methods. */
  entering?(state: State): void;
}

/**
 * A list that a later layer adds to `TypeInfo`, such as `registers`, and its meaning. An entry that
 * names a `method` makes that method a hook.
 */
export interface Extension<State = InstanceRecord> {
  readonly key: keyof TypeInfo;
  /** Runs as a type with such a list is defined, or once its ancestors are known. */
  check?(type: Type): void;
  /** Runs once for each type that has or inherits such a list. */
  prepare(type: Type): ExtensionSteps<State>;
}

export const extensions = new Map<keyof TypeInfo, Extension>();

export function addExtension<State extends InstanceRecord>(extension: Extension<State>): void {
  extensions.set(extension.key, extension as unknown as Extension);
}

/** The extensions in which any of these types has an entry. */
export function extensionsUsedBy(types: readonly Type[]): Extension[] {
  return [...extensions.values()].filter(({ key }) =>
    types.some(({ info }) => (info[key] as unknown[] | undefined)?.length),
  );
}

/** The same type info, with a hook for each method that only a extension names. */
export function withImpliedHooks(info: TypeInfo): TypeInfo {
  const entries = [...extensions.keys()].flatMap((key) => (info[key] ?? []) as unknown[]);
  const methods = new Set(entries.map((entry) => (entry as Partial<HookInfo> | null)?.method));
  for (const { method } of info.hooks ?? []) methods.delete(method);
  const implied = [...methods].flatMap((method) => (method === undefined ? [] : [{ method }]));
  return implied.length > 0 ? { ...info, hooks: [...(info.hooks ?? []), ...implied] } : info;
}
