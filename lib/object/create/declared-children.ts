import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import type { ChildDeclaration } from '../../type/core/declarations';
import { peekRecord, refuseUnusable } from '../../type/core/instance';
import type { Type } from '../../type/core/type';
import { whyNot } from '../../type/queries/casts';
import { readyType } from '../../type/registry/class-init';
import { forceRef } from '../../type/registry/lookup';
import type { ObjectState } from '../core/state';
import type { Fields } from '../properties/stored';
import type { System } from '../system/system';
import { attach } from '../tree/children';

/** Adopts the object or the array in a `@child` field. If the field is empty, `make` fills it. */
export function adoptDeclared(
  owner: ObjectState,
  { name, member, info }: ChildDeclaration,
  make: (type: Type, system: System) => ObjectState,
): void {
  const fields = owner.object as object as Fields;
  const label = `${owner.type.className}.${member}`;
  const type = info.child === true ? undefined : readyType(forceRef(info.child), ` (in ${label})`);
  if (fields[member!] === undefined) {
    if (!type) {
      throw new QomError(
        'missing-type-argument',
        `The child ${label} is empty, and its type is not known. Write ` +
          `@child() readonly ${member} = create(TheClass), or @child(TheClass) ${member}!: TheClass.`,
      );
    }
    fields[member!] = make(type, owner.system).object;
  }
  const value = fields[member!];
  const entries: unknown[] = Array.isArray(value) ? value : [value];
  for (const [index, entry] of entries.entries()) {
    refuseUnusable(entry);
    const child = peekRecord(entry) as ObjectState | undefined;
    if (!child || (type && !child.type.conformsTo(type))) {
      const found = child ? `${child.label()}: ${whyNot(child.type, type!)}` : show(entry);
      throw new QomError(
        'wrong-type',
        `The child ${label} must be ${type ? `a '${type.name}'` : 'an object from create()'}, ` +
          `not ${found}.`,
      );
    }
    attach(owner, entries === value ? `${name}[${index}]` : name, child, info.realize);
  }
}
