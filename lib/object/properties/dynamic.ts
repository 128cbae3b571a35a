// The public functions that add a property to one object, or delete it, while the program runs.
import { checkCallback, checkOptions, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { boundedKind, checkTarget } from '../../type/core/declarations';
import { peekRecord } from '../../type/core/instance';
import type { LazyTypeRef, LinkOptions } from '../../type/core/type-info';
import type { Kind, PropertyKind, ValueOf } from '../../type/kinds/kind';
import { asCallback } from '../core/callbacks';
import { descriptionOf, propertyLabel, requireProperty } from '../core/find-property';
import { stateOf, type ObjectState } from '../core/state';
import { detach } from '../tree/lifetime';
import { claimName, forgetName, insertUndoably, removeProperty } from '../tree/own-properties';
import { AliasProperty } from './alias';
import { LinkProperty } from './link';
import type { Storage } from './stored';
import { ValueProperty } from './value';

/** The callbacks and options of `addProperty`. */
export interface DynamicProperty<Owner = object, K extends Kind = Kind> {
  /** Without a kind, any value passes. */
  readonly kind?: K;
  readonly description?: string;
  readonly min?: number | bigint;
  readonly max?: number | bigint;
  get?(object: Owner): ValueOf<K>;
  set?(object: Owner, value: ValueOf<K>): void;
  /** Lets a path step through the property, to the object that this returns. */
  resolve?(object: Owner): object | undefined;
  /** Runs once, when the property is deleted or its object finalized. */
  release?(object: Owner): void;
}

const ANY: PropertyKind = { name: 'any', check: (value) => value };

/**
 * Gives one object a property backed by callbacks. Returns its name, with `[*]` filled in. QEMU:
 * `object_property_add`.
 */
export function addProperty<Owner extends object, K extends Kind = PropertyKind>(
  object: Owner,
  name: string,
  info: DynamicProperty<Owner, K>,
): string {
  const owner = stateOf(object);
  const label = `Property ${show(name)} of ${owner.label()}`;
  const callbacks = ['get', 'set', 'resolve', 'release'] as const;
  checkOptions(info, ['kind', 'description', 'min', 'max', ...callbacks], label);
  for (const key of callbacks) {
    if (info[key] !== undefined) checkCallback(info[key], `${label}: ${key}`);
  }
  const kind = boundedKind({ ...info, kind: info.kind ?? ANY }, label);
  const storage: Storage = {
    form: 'computed',
    read: info.get && ((): unknown => info.get!(object)),
    write: info.set && ((_, value): void => info.set!(object, value as ValueOf<K>)),
  };
  const property = new ValueProperty(claimName(owner, name), kind, storage, info);
  if (info.release) property.release = (): void => asCallback(owner, () => info.release!(object));
  if (info.resolve) property.resolve = withoutRecursion(property.name, () => info.resolve!(object));
  return insertUndoably(owner, property);
}

/**
 * Wraps a user's `resolve` callback, so that one which calls itself is an error and no overflow.
 */
function withoutRecursion(
  name: string,
  resolve: () => object | undefined,
): (owner: ObjectState) => ObjectState | undefined {
  let isResolving = false;
  return (owner) => {
    if (isResolving) {
      throw new QomError(
        'cycle',
        `${propertyLabel(owner, name)} resolves through itself. Have its resolve() take another way.`,
      );
    }
    isResolving = true;
    try {
      const found = asCallback(owner, resolve);
      const isGone = found === undefined || found === null || peekRecord(found)?.finalized;
      return isGone ? undefined : stateOf(found);
    } finally {
      isResolving = false;
    }
  };
}

/**
 * Gives one object a link, empty or holding `target`. Returns its name. QEMU:
 * `object_property_add_link`.
 */
export function addLink<Owner extends object, Target extends object = object>(
  object: Owner,
  name: string,
  type: LazyTypeRef<Target>,
  options: Pick<LinkOptions<Target, Owner>, 'strong' | 'check' | 'readonly' | 'description'> & {
    readonly target?: NoInfer<Target>;
  } = {},
): string {
  const owner = stateOf(object);
  checkOptions(options, ['strong', 'check', 'readonly', 'description', 'target'], 'addLink');
  const label = `Link ${show(name)} of ${owner.label()}`;
  checkTarget(type, label);
  if (options.check !== undefined) checkCallback(options.check, `${label}: check`);
  let target: unknown;
  const storage: Storage = {
    form: 'computed',
    read: () => target,
    write: (_, value) => void (target = value),
  };
  const link = new LinkProperty(claimName(owner, name), type, storage, options as LinkOptions);
  try {
    if (options.target !== undefined) link.assign(owner, options.target);
  } catch (error) {
    forgetName(owner, link.name);
    throw error;
  }
  return insertUndoably(owner, link);
}

/** A link that never changes and holds no reference. */
export function constLink(name: string, target: ObjectState, description?: string): LinkProperty {
  const storage: Storage = { form: 'computed', read: () => target.object, write: undefined };
  return new LinkProperty(name, target.type.name, storage, { description });
}

/**
 * Gives one object a read-only link to `target`, without a reference. Returns its name. QEMU:
 * `object_property_add_const_link`.
 */
export function addConstLink(
  object: object,
  name: string,
  target: object,
  options: { readonly description?: string } = {},
): string {
  checkOptions(options, ['description'], 'addConstLink');
  const [owner, targetState] = [stateOf(object), stateOf(target)];
  return insertUndoably(owner, constLink(claimName(owner, name), targetState, options.description));
}

/**
 * Gives one object a property that forwards to one of `target`'s. Returns its name. QEMU:
 * `object_property_add_alias`.
 */
export function addAlias(
  object: object,
  name: string,
  target: object,
  targetName: string = name,
  options: { readonly description?: string } = {},
): string {
  checkOptions(options, ['description'], 'addAlias');
  const [owner, targetState] = [stateOf(object), stateOf(target)];
  const original = requireProperty(targetState, targetName);
  const alias = new AliasProperty(
    claimName(owner, name),
    targetState,
    original,
    options.description ?? descriptionOf(targetState, original),
  );
  return insertUndoably(owner, alias);
}

/**
 * Releases and removes a property that was added to this object. A child is unparented. QEMU:
 * `object_property_del`.
 */
export function deleteProperty(object: object, name: string): void {
  const owner = stateOf(object);
  const property = requireProperty(owner, name);
  if (owner.classState.properties.has(name)) {
    throw new QomError(
      'class-property',
      `${propertyLabel(owner, name)} belongs to its class. Only one added to an object can be deleted.`,
    );
  }
  if (property.removedBy) {
    throw new QomError(
      'class-property',
      `${propertyLabel(owner, name)} cannot be deleted by name. Use ${property.removedBy}.`,
    );
  }
  const child = owner.children?.get(name);
  if (child) detach(child);
  else removeProperty(owner, property);
}
