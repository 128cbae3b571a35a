import { QomError } from '../../base/error';
import { checkPropertyName } from '../../base/names';
import { parts } from '../../type/parts';
import { isRecording, record } from '../core/journal';
import { Numbering } from '../core/numbering';
import { hasProperty, propertyLabel } from '../core/find-property';
import type { Property } from '../core/find-property';
import type { ObjectState } from '../core/state';

/** Checks a new property's name, and turns `name[*]` into the lowest free `name[i]`. */
export function claimName(owner: ObjectState, name: string): string {
  checkPropertyName(name);
  if (name.endsWith('[*]')) {
    const stem = name.slice(0, -3);
    const numberings = (owner.more.numberings ??= new Map<string, Numbering>());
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

export function freeName(owner: ObjectState, name: string): void {
  const numberings = owner.extras?.numberings;
  const numbered = numberings && /^(.*)\[(0|[1-9]\d*)\]$/s.exec(name);
  if (numbered) numberings.get(numbered[1]!)?.free(Number(numbered[2]));
}

/** Gives one object a property whose name has been claimed. */
export function insertProperty(owner: ObjectState, property: Property): void {
  (owner.more.properties ??= new Map()).set(property.name, property);
  if (property.resolve) parts.indexStep?.(owner, property.name);
}

/** The same, for a property that should go again if the running step is undone. */
export function insertUndoably(owner: ObjectState, property: Property): string {
  insertProperty(owner, property);
  if (isRecording() && owner.life !== 'constructing') record(() => removeProperty(owner, property));
  return property.name;
}

const beingRemoved = new Set<Property>();

/** Releases a property, then removes it; it goes even if its release throws. */
export function removeProperty(owner: ObjectState, property: Property): void {
  const properties = owner.extras?.properties;
  if (properties?.get(property.name) !== property || beingRemoved.has(property)) return;
  beingRemoved.add(property);
  try {
    property.release?.(owner);
  } finally {
    beingRemoved.delete(property);
    properties.delete(property.name);
    freeName(owner, property.name);
    if (property.resolve) parts.unindexStep?.(owner, property.name);
  }
}
