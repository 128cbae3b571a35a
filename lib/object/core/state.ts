// What the library knows about an object is kept in one hidden record, so that base classes take few
// names from users' subclasses. The record, its class's properties and its system refer to each other,
// so all their shapes are here. QEMU keeps the same data in `Object` and `ObjectClass`.
import type { ChildDeclaration } from '../../type/core/declarations';
import type { ExtensionSteps } from '../../type/core/extensions';
import { recordOf } from '../../type/core/instance';
import { STATE, type InstanceRecord, type Type } from '../../type/core/type';
import type { PropertyKind } from '../../type/kinds/kind';
import type { PropertyDescription } from '../../type/queries/describe';
import type { Numbering } from './numbering';
import type { QomObject } from './qom-object';

/**
 * A named value, link, child or alias. All objects of a class share its properties, so each method
 * is told which object is meant. QEMU: `ObjectProperty`.
 */
export interface Property {
  readonly name: string;
  readonly role: PropertyDescription['role'];
  readonly typeName: string;
  readonly description: string | undefined;
  readonly readable: boolean;
  readonly writable: boolean;
  /** The kind of the property's values. Links and children have none. */
  readonly kind?: PropertyKind | undefined;
  /** Set on a property that `deleteProperty` must refuse. It names the call to use instead. */
  removedBy?: string;
  get(owner: ObjectState): unknown;
  set(owner: ObjectState, value: unknown): void;
  parse(owner: ObjectState, text: string): void;
  print(owner: ObjectState): string;
  /** Present if a path can step through this property. */
  readonly resolve?: ((owner: ObjectState) => ObjectState | undefined) | undefined;
  release?(owner: ObjectState): void;
}

/** A value or a link that a class declares. */
export interface ClassProperty extends Property {
  /** Whether the value is behind a getter and a setter, and not stored. */
  readonly isComputed: boolean;
  /** Throws if a required value is missing, or if a plain field holds a value of the wrong kind. */
  verify(owner: ObjectState): void;
}

/** What all objects of one type share. `PreparedClass` works it out. */
export interface ClassState {
  readonly type: Type;
  /** The class's values and links, inherited ones first. */
  readonly properties: ReadonlyMap<string, ClassProperty>;
  /** The QOM name of each decorated member, such as `wrap-at` for `wrapAt`. */
  readonly namesByMember: Map<string, string>;
  readonly children: readonly ChildDeclaration[];
  readonly extensions: readonly ExtensionSteps<ObjectState>[];
  readonly hasFinalize: boolean;
}

export const SLOTS = Symbol('typeqom.slots');

/** The members of a `System`, for the code that a `System` is itself built from. */
export interface SystemState {
  readonly [SLOTS]: unknown[];
  readonly root: QomObject;
  readonly internalRoot: QomObject;
}

/** The record that the reset layer or the device layer keeps about an object. */
export interface Attachment {
  /** Runs after the `unparent` hook, while the object still has its path. */
  unparented?(): void;
  /** Runs when an object without a parent loses a reference that was not its last. */
  released?(): void;
  /** Runs at the last reference, before anything is released. */
  finalizing?(): void;
}

/** A link, as far as reference counting needs to know it. */
export interface HeldLink {
  readonly strong: boolean;
  /** Empties the link if it still points to `target`. */
  forget(owner: ObjectState, target: ObjectState): void;
}

/** The state that most objects never need. It is made on demand, so that those objects stay small. */
class Extras {
  /** The properties that were added to this object alone. */
  properties: Map<string, Property> | undefined = undefined;
  /** The targets that the library put in this object's links. A plain assignment is not seen. */
  links: Map<HeldLink, ObjectState> | undefined = undefined;
  /** The weak links that point to this object, each with the objects that own it. */
  watchers: Map<HeldLink, Set<ObjectState>> | undefined = undefined;
  /** For each `name` that was used as `name[*]`, the indices that are free. */
  numberings: Map<string, Numbering> | undefined = undefined;
  /** The callbacks given to `whenStopped`, such as those that cancel the object's timers. */
  activities: Set<() => void> | undefined = undefined;
  /** The descriptions from `setPropertyDescription`, by property. */
  descriptions: Map<string, string> | undefined = undefined;
  /** The objects that were made to be its children, but whose place a subclass gave to others. */
  replacedChildren: ObjectState[] | undefined = undefined;
  /** Whether this child was added with `{ realize: false }`. */
  realizedByHand = false;
  /** The values of each `ObjectSlot`. */
  slots: unknown[] | undefined = undefined;
}

let serial = 0;

/** Gives a number higher than any before it, for telling which of two events came first. */
export function nextSerial(): number {
  return ++serial;
}

/** The hidden record of one object. */
export class ObjectState implements InstanceRecord {
  /** The constructor of `QomObject` sets this. */
  object!: QomObject;
  readonly type: Type;
  readonly classState: ClassState;
  system: SystemState;
  life: 'constructing' | 'alive' | 'finalizing' | 'finalized' = 'constructing';
  readonly createdAt = nextSerial();

  refs = 1;
  /** How many of `refs` came from `ref()`. */
  userRefs = 0;
  /** The first reference is the caller's of `create`, until it passes to a parent or is dropped. */
  creatorRef: 'held' | 'passed' | 'dropped' = 'held';

  parent: ObjectState | undefined = undefined;
  name = '';
  adoptedAt = 0;
  children: Map<string, ObjectState> | undefined = undefined;
  /** While the object is constructed, all that its child fields have been seen to hold. */
  intendedChildren: Set<unknown> | undefined = undefined;

  /** Whether realize has locked the properties against change. */
  locked = false;
  extras: Extras | undefined = undefined;
  reset: Attachment | undefined = undefined;
  device: Attachment | undefined = undefined;

  constructor(classState: ClassState, system: SystemState) {
    this.type = classState.type;
    this.classState = classState;
    this.system = system;
  }

  get finalized(): boolean {
    return this.life === 'finalized';
  }

  /** Gives `extras` to write to, and makes them if need be. To read, use `extras?.` instead. */
  ensureExtras(): Extras {
    return (this.extras ??= new Extras());
  }

  top(): ObjectState {
    let top = this.parent;
    while (top?.parent) top = top.parent;
    return top ?? this;
  }

  /** Whether a path from the system's root leads to this object. */
  isInTree(): boolean {
    return this.top().object === this.system.root;
  }

  /** Whether this is `ancestor`, or below it. */
  isWithin(ancestor: ObjectState): boolean {
    for (let at = this.parent; at; at = at.parent) if (at === ancestor) return true;
    return this === ancestor;
  }

  path(): string | undefined {
    let path = this.parent ? `/${this.name}` : '';
    for (let at = this.parent; at?.parent; at = at.parent) path = `/${at.name}${path}`;
    return this.isInTree() ? path || '/' : undefined;
  }

  /** Names the object in an error message. */
  label(): string {
    const { parent, name, type } = this;
    const place = parent ? `child '${name}' of a detached '${parent.type.name}'` : undefined;
    return this.path() ?? place ?? `a detached '${type.name}'`;
  }

  /** Keeps the whole system out of `console.log(device)` and of a test's failure message. */
  toJSON(): string {
    return this.label();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.label();
  }
}

/** Gives the hidden record of a living object, and throws for anything else. */
export const stateOf = recordOf as (object: unknown) => ObjectState;

/** The hidden record, for a base class's own methods: it checks nothing, and works after finalize. */
export function ownState(object: QomObject): ObjectState {
  return object[STATE] as ObjectState;
}

/** Visits an object and all below it, parents first. */
export function walkTree(top: ObjectState, visit: (state: ObjectState) => void): void {
  visit(top);
  if (top.children) for (const child of top.children.values()) walkTree(child, visit);
}

/** `version` grows whenever any tree changes shape, which tells a cache that it is stale. */
export const structure = { version: 0 };
