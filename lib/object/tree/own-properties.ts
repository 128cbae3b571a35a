// The table of properties that were added to one object, as opposed to its class.
import { QomError } from '../../base/error';
import { checkPropertyName } from '../../base/names';
import { hasProperty, propertyLabel } from '../core/find-property';
import { isRecording, record } from '../core/journal';
import { Numbering } from '../core/numbering';
import type { ObjectState, Property } from '../core/state';
import { indexStep, unindexStep } from '../paths/name-index';

/** Checks a new property's name, and turns `name[*]` into the lowest free `name[i]`. */
export function claimName(owner: ObjectState, name: string): string {
  checkPropertyName(name);
  if (name.endsWith('[*]')) {
    const stem = name.slice(0, -3);
    const numberings = (owner.ensureExtras().numberings ??= new Map<string, Numbering>());
    if (!numberings.has(stem)) numberings.set(stem, new Numbering());
    return `${stem}[${numberings.get(stem)!.take((at) => hasProperty(owner, `${stem}[${at}]`))}]`;
  }
  if (!hasProperty(owner, name)) return name;
  throw new QomError(
    'duplicate-property',
    `${propertyLabel(owner, name)} already exists. Choose another name, or '${name}[*]' to ` +
      'number them.',
  );
}

/** Drops a removed property's description, and lets `name[*]` take its index again. */
export function forgetName(owner: ObjectState, name: string): void {
  owner.extras?.descriptions?.delete(name);
  const numberings = owner.extras?.numberings;
  const numbered = numberings && /^(.*)\[(0|[1-9]\d*)\]$/s.exec(name);
  if (numbered) numberings.get(numbered[1]!)?.free(Number(numbered[2]));
}

/** Adds a property to one object. Its name must come from `claimName`. */
export function insertProperty(owner: ObjectState, property: Property): void {
  (owner.ensureExtras().properties ??= new Map()).set(property.name, property);
  if (property.resolve) indexStep(owner, property.name);
}

/** As `insertProperty`, but the property is removed again if the running step is undone. */
export function insertUndoably(owner: ObjectState, property: Property): string {
  insertProperty(owner, property);
  if (isRecording() && owner.life !== 'constructing') record(() => removeProperty(owner, property));
  return property.name;
}

const beingRemoved = new Set<Property>();

/** Runs a property's `release`, then removes the property, even if `release` throws. */
export function removeProperty(owner: ObjectState, property: Property): void {
  const properties = owner.extras?.properties;
  if (properties?.get(property.name) !== property || beingRemoved.has(property)) return;
  beingRemoved.add(property);
  try {
    property.release?.(owner);
  } finally {
    beingRemoved.delete(property);
    properties.delete(property.name);
    forgetName(owner, property.name);
    if (property.resolve) unindexStep(owner, property.name);
  }
}
