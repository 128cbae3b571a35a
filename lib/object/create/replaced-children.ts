// When a subclass gives an inherited `@child` or clock a new initializer, the parent's still runs, and
// makes an object that nothing adopts. It cannot be released at once, since a private field or a
// closure may use it. So it lives as long as it would have as a child: until its owner is finalized.
//
// JavaScript does not report that a field is redefined. The earlier value is noted by the field's
// decorator where the dialect allows, and whenever the constructor creates another object.
import { peekRecord } from '../../type/core/instance';
import type { ObjectState } from '../core/state';
import { prepareClass } from '../properties/prepared-class';
import type { Fields } from '../properties/stored';

function constructing(object: unknown): ObjectState | undefined {
  const state = peekRecord(object) as ObjectState | undefined;
  return state?.life === 'constructing' ? state : undefined;
}

/** Notes that a child field of `object` holds `value`: an object, or an array of them. */
export function noteIntendedChild(object: unknown, value: unknown): void {
  const owner = value === undefined ? undefined : constructing(object);
  if (!owner || owner.intendedChildren?.has(value)) return;
  const intended = (owner.intendedChildren ??= new Set()).add(value);
  if (Array.isArray(value)) for (const entry of value) intended.add(entry);
}

/** Notes what the inherited child fields of `object` hold, if it is being constructed. */
export function noteInheritedChildren(object: unknown): void {
  const parentType = constructing(object)?.type.parent;
  if (!parentType) return;
  const fields = object as Fields;
  for (const member of prepareClass(parentType).childMembers) {
    // A subclass's getter may need fields that do not exist yet.
    if (Object.hasOwn(fields, member)) noteIntendedChild(object, fields[member]);
  }
}

/** Gives `owner` those of the noted objects that were made for it, and that nothing has adopted. */
export function keepReplacedChildren(owner: ObjectState): void {
  for (const value of owner.intendedChildren ?? []) {
    const child = peekRecord(value) as ObjectState | undefined;
    if (child?.creatorRef !== 'held' || child.createdAt <= owner.createdAt) continue;
    (owner.ensureExtras().replacedChildren ??= []).push(child);
  }
  owner.intendedChildren = undefined;
}
