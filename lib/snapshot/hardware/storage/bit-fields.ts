// An object of bit fields is saved as its value, with an outline of its class. A class has no name,
// so the outline is how a load finds it when the machine holds no such object in that place.

import { show } from '../../../base/arguments';
import { groupBy } from '../../../base/group-by';
import { BitFieldsBase, FIELD_SET, WHOLE } from '../../../hardware/registers/bits/bit-fields';
import type { FieldSet } from '../../../hardware/registers/bits/bit-fields';
import { definedClasses } from '../../../hardware/registers/bits/defined-classes';
import { fitsIn } from '../../../hardware/registers/bits/numbers';
import type { Data } from '../../core/data';
import type { Loading, ValueKind } from '../../core/parts';
import { Reader } from '../../core/reader';

type Class = typeof BitFieldsBase;

const outlines = new WeakMap<FieldSet, string>();
/** For each load that has needed them, all classes by their outlines. */
const indexes = new WeakMap<Loading, Map<string, Class[]>>();

/** The width and the fields, such as `32 enable:0+1 mode:4+2`. */
function outlineOf({ [FIELD_SET]: set }: BitFieldsBase): string {
  if (!outlines.has(set)) {
    const fields = set.fields.map(({ name, lowest, width }) => `${name}:${lowest}+${width}`);
    outlines.set(set, [set.bits, ...fields].join(' '));
  }
  return outlines.get(set)!;
}

/** The name of a class that a user derived from the one that `bitFields` made, or else ''. */
function subclassOf({ constructor }: BitFieldsBase): string {
  return Object.hasOwn(constructor.prototype as object, FIELD_SET) ? '' : constructor.name;
}

function classesWith(outline: string, loading: Loading): Class[] {
  if (!indexes.has(loading)) {
    indexes.set(
      loading,
      groupBy(definedClasses.all() as Class[], ({ prototype }) => outlineOf(prototype)),
    );
  }
  return indexes.get(loading)!.get(outline) ?? [];
}

function isWithin(outline: string, wider: string): boolean {
  const fields = new Set(wider.split(' '));
  return outline.split(' ').every((field) => fields.has(field));
}

function isPrimitive(value: unknown): value is Data {
  return value === null || ['boolean', 'number', 'bigint', 'string'].includes(typeof value);
}

/** The members that a subclass added. A function among them is code, and not state. */
function membersOf(fields: BitFieldsBase): [string, unknown][] {
  return Object.entries(fields).filter(([, value]) => typeof value !== 'function');
}

export const bitFieldsKind: ValueKind<BitFieldsBase> = {
  name: 'bit-fields',
  matches: (value) => value instanceof BitFieldsBase,

  save(fields, saving) {
    const saved = { outline: outlineOf(fields), value: fields[WHOLE] };
    const subclass = subclassOf(fields);
    const members = membersOf(fields).map(([name, value]): Data => {
      if (value === undefined) return { name };
      if (isPrimitive(value)) return { name, value };
      return saving.refuse(
        `has bit fields whose own member ${show(name)} holds ${show(value)}. Move it to the device`,
      );
    });
    return subclass || members.length > 0 ? { ...saved, subclass, members } : saved;
  },

  fits(live, data, loading, mayBeConstant) {
    const saved = new Reader(data, 'bit fields', loading);
    if (mayBeConstant && saved.any('value') !== live[WHOLE]) return false;
    if (saved.has('subclass') && saved.string('subclass') !== subclassOf(live)) return false;
    const [outline, own] = [saved.string('outline'), outlineOf(live)];
    // A live class that has gained fields, or has no rival for the outline, was edited since.
    return outline === own || isWithin(outline, own) || classesWith(outline, loading).length === 0;
  },

  prepare(live, data, loading) {
    const saved = new Reader(data, 'bit fields', loading);
    const [value, set] = [saved.any('value'), live[FIELD_SET]];
    if (!fitsIn(value, set.bits)) {
      return loading.refuse(`has ${set.bits} bits, too few for the snapshot's ${show(value)}`);
    }
    const added = saved.has('members') ? saved.children('members', 'bit fields') : [];
    const known = new Map(added.length > 0 ? membersOf(live) : []);
    const members = added.map((member) => {
      const [name, held] = [member.string('name'), member.any('value')];
      if (known.has(name) && (held === undefined || isPrimitive(held)))
        return [name, held] as const;
      return loading.refuse(`has bit fields that cannot take the snapshot's member ${show(name)}`);
    });
    return () => {
      live[WHOLE] = set.fit(value);
      for (const [name, held] of members) Reflect.set(live, name, held);
    };
  },

  make(data, loading) {
    const saved = new Reader(data, 'bit fields', loading);
    const outline = saved.string('outline');
    const subclass = saved.has('subclass') && saved.string('subclass');
    const [Found, rival] = subclass ? [] : classesWith(outline, loading);
    if (!Found) {
      return loading.refuse(
        `has bit fields of a class that cannot be found, ${show(subclass || outline)}. Keep an ` +
          'object of that class there from the start, or keep its value as a number',
      );
    }
    if (rival) {
      loading.warn(
        `Several classes have the bit fields ${show(outline)}. The snapshot's value gets the first.`,
      );
    }
    return new Found();
  },
};
