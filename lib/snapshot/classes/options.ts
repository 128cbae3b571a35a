// What a class may say about its snapshots. Most classes say nothing. The options are kept here
// and not on the class, so they serve QOM types, helper classes and other people's classes alike.
import { checkOptions, checkOptionTypes, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { QomClass } from '../../type/core/type-info';

/** The options of `@snapshotClass`. */
export interface SnapshotClassOptions {
  /** What snapshots call the class. The default is its type's name, or else its own. */
  readonly name?: string;
  /** The version of its fields, from 1, which is the default. QEMU: `version_id`. */
  readonly version?: number;
  /** Rewrites the saved fields of one object, in place, from an older version to this one. */
  migrate?(fields: Record<string, unknown>, from: number): void;
  /** Objects, functions and symbols from outside the class that its fields may point to. */
  readonly constants?: readonly unknown[];
}

/** The options of `registerSnapshotClass`, with a list of members for each decorator. */
export interface SnapshotClassInfo extends SnapshotClassOptions {
  readonly transient?: readonly string[];
  readonly beforeSave?: readonly string[];
  readonly afterLoad?: readonly string[];
}

export type MemberRole = 'transient' | 'beforeSave' | 'afterLoad';

const ROLES: readonly MemberRole[] = ['transient', 'beforeSave', 'afterLoad'];
export const CLASS_OPTIONS: readonly string[] = ['name', 'version', 'migrate', 'constants'];

/** The key is a class's prototype, or the metadata object that standard decorators see instead. */
const infoByOwner = new WeakMap<object, SnapshotClassInfo>();
export const registeredPrototypes = new Set<object>();
/** Grows with each declaration, which tells a cache that it is stale. */
export const declarations = { count: 0 };

function addInfo(owner: object, added: SnapshotClassInfo): void {
  const old = infoByOwner.get(owner) ?? {};
  const lists = ROLES.map((role) => [role, [...(old[role] ?? []), ...(added[role] ?? [])]]);
  infoByOwner.set(owner, { ...old, ...added, ...Object.fromEntries(lists) } as SnapshotClassInfo);
  declarations.count++;
}

export function markMember(owner: object, role: MemberRole, member: string): void {
  addInfo(owner, { [role]: [member] });
}

/** All that one class has declared, without what it inherits. */
export function infoOf(prototype: object): SnapshotClassInfo[] {
  const { metadata } = Symbol as { metadata?: symbol };
  const owners: unknown[] = [prototype];
  if (metadata && Object.hasOwn(prototype, 'constructor')) {
    owners.push(Object.getOwnPropertyDescriptor(prototype.constructor, metadata)?.value);
  }
  return owners.flatMap((owner) => infoByOwner.get(owner as object) ?? []);
}

/**
 * Does the work of the snapshot decorators, for plain JavaScript or a class that is not yours.
 * QEMU: `VMStateDescription`.
 */
export function registerSnapshotClass(target: QomClass, info: SnapshotClassInfo = {}): void {
  const label = `The snapshot class ${show(target)}`;
  const refuse = (problem: string): never => {
    throw new QomError('invalid-argument', `${label} ${problem}.`);
  };
  if (typeof target !== 'function' || !target.prototype) refuse('must be a class');
  const prototype = target.prototype as object;
  checkOptions(info, [...CLASS_OPTIONS, ...ROLES], label);
  checkOptionTypes(info, 'string', ['name'], label);
  checkOptionTypes(info, 'function', ['migrate'], label);
  const { version = 1 } = info;
  if (!Number.isSafeInteger(version) || version < 1) {
    refuse(`needs a whole number from 1 up for its version, not ${show(version)}`);
  }
  if (info.migrate && version === 1) refuse('has no older version to migrate. Add { version: 2 }');
  for (const key of [...ROLES, 'constants'] as const) {
    if (!Array.isArray(info[key] ?? [])) refuse(`needs an array for ${key}`);
  }
  for (const method of [...(info.beforeSave ?? []), ...(info.afterLoad ?? [])]) {
    if (typeof Reflect.get(prototype, method) !== 'function')
      refuse(`has no method ${show(method)}`);
  }
  addInfo(prototype, info);
  registeredPrototypes.add(prototype);
}
