// The decorators that say what a snapshot cannot see for itself. They also go on helper classes,
// which are no QOM types, so they record what they say in lib/snapshot and not in a `TypeInfo`.
import { checkOptions } from '../lib/base/arguments';
import { CLASS_OPTIONS, markMember, registerSnapshotClass } from '../lib/snapshot/classes/options';
import type { MemberRole, SnapshotClassOptions } from '../lib/snapshot/classes/options';
import type { QomClass } from '../lib/type/core/type-info';
import { classDecorator, memberDecorator, refuseBareUse, type MemberForm } from './dialects';
import type { Bare, CallIt } from './misuse';
import type { MethodDecorator } from './signatures';

/** A decorator, in either dialect, for a field or `accessor` of any type. */
export interface TransientDecorator {
  (target: unknown, context: { readonly kind: 'field' | 'accessor' }): void;
  (target: object, member: string, descriptor?: PropertyDescriptor): void;
}

function marker(
  role: MemberRole,
  forms: MemberForm[],
  args: unknown[],
): (...args: unknown[]) => void {
  refuseBareUse(role, args);
  return memberDecorator(role, forms, ({ owner, name }) => void markMember(owner, role, name));
}

/** Refuses the decorator without its parentheses. */
export function transient<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@transient()'>;
/**
 * Leaves a member out of snapshots. A load does not write it.
 *
 * ```ts
 * @transient() private socket?: Socket;
 * ```
 */
export function transient(): TransientDecorator;
export function transient(...args: unknown[]): TransientDecorator {
  return marker('transient', ['field', 'accessor'], args);
}

/** Refuses the decorator without its parentheses. */
export function beforeSave<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@beforeSave()'>;
/** Runs a method before its object is saved, to copy hidden state into fields. QEMU: `pre_save`. */
export function beforeSave(): MethodDecorator<[], '()'>;
export function beforeSave(...args: unknown[]): MethodDecorator<[], '()'> {
  return marker('beforeSave', ['method'], args);
}

/** Refuses the decorator without its parentheses. */
export function afterLoad<Args extends unknown[]>(
  ...args: Bare<Args>
): CallIt<Args, '@afterLoad()'>;
/** Runs a method once the whole machine is restored, to rebuild what was left out. QEMU: `post_load`. */
export function afterLoad(): MethodDecorator<[], '()'>;
export function afterLoad(...args: unknown[]): MethodDecorator<[], '()'> {
  return marker('afterLoad', ['method'], args);
}

/**
 * Gives a type or a helper class a version and a migration, and lets a load find the class by its
 * name. QEMU: `VMStateDescription`.
 *
 * ```ts
 * @snapshotClass({ version: 2, migrate: (fields) => delete fields.scratch })
 * ```
 */
export function snapshotClass(
  options: SnapshotClassOptions = {},
): (target: QomClass, context?: ClassDecoratorContext) => void {
  checkOptions(options, CLASS_OPTIONS, '@snapshotClass(…)');
  return classDecorator('snapshotClass', (target) => registerSnapshotClass(target, options));
}
