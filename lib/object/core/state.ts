import { recordOf } from '../../type/core/instance';
import type { InstanceRecord, Type } from '../../type/core/type';
import type { Numbering } from './numbering';
import type { Plan } from '../properties/plan';
import type { Property } from './find-property';
import type { QomObject } from './qom-object';
import type { System } from '../system/system';

/** What a later layer keeps about an object, and its part in the object's end. */
export interface Attachment {
  /** Runs after the `unparent` hook, while the object still has its path. */
  unparented?(): void;
  /** Runs at the last reference, before anything is released. */
  finalizing?(): void;
}

/** What most objects never need, kept apart so that they stay small. */
export class Extras {
  properties: Map<string, Property> | undefined = undefined;
  /** The targets that the runtime itself put in this object's links. */
  links: Map<HeldLink, ObjectState> | undefined = undefined;
  /** The weak links to this object, and their owners. */
  watchers: Map<HeldLink, Set<ObjectState>> | undefined = undefined;
  numberings: Map<string, Numbering> | undefined = undefined;
  /** What ends at the next unrealize, or at finalize. */
  activities: Set<() => void> | undefined = undefined;
  /** The parent's realize leaves this child alone. */
  realizedByHand = false;
  /** See `ObjectSlot`. */
  slots: unknown[] | undefined = undefined;
}

export interface HeldLink {
  readonly strong: boolean;
  /** Empties the link if it still points to `target`. */
  forget(owner: ObjectState, target: ObjectState): void;
}

let serial = 0;

/** A number higher than any before it, for telling which of two things came first. */
export function nextSerial(): number {
  return ++serial;
}

/** The hidden record of one object. */
export class ObjectState implements InstanceRecord {
  /** Set by the root constructor. */
  object!: QomObject;
  readonly type: Type;
  readonly plan: Plan;
  system: System;
  life: 'constructing' | 'alive' | 'finalizing' | 'finalized' = 'constructing';
  readonly createdAt = nextSerial();

  refs = 1;
  /** Those of `refs` that came from `ref()`. */
  userRefs = 0;
  /** What became of the reference from `create`. */
  creatorRef: 'held' | 'passed' | 'dropped' = 'held';

  parent: ObjectState | undefined = undefined;
  name = '';
  adoptedAt = 0;
  children: Map<string, ObjectState> | undefined = undefined;

  /** Realize has locked the properties. */
  locked = false;
  extras: Extras | undefined = undefined;
  reset: Attachment | undefined = undefined;
  device: Attachment | undefined = undefined;

  constructor(plan: Plan, system: System) {
    this.type = plan.type;
    this.plan = plan;
    this.system = system;
  }

  get finalized(): boolean {
    return this.life === 'finalized';
  }

  get more(): Extras {
    return (this.extras ??= new Extras());
  }

  top(): ObjectState {
    let top = this.parent;
    while (top?.parent) top = top.parent;
    return top ?? this;
  }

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

/** The record of a living object; anything else is refused. */
export const stateOf = recordOf as (object: unknown) => ObjectState;

/** Visits an object and all below it, parents first. */
export function walkTree(top: ObjectState, visit: (state: ObjectState) => void): void {
  visit(top);
  if (top.children) for (const child of top.children.values()) walkTree(child, visit);
}

/** Counts changes to the shape of any tree, so that what is derived from one can be cached. */
export const structure = { version: 0 };
