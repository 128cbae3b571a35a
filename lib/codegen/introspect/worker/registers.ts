import { wordsOf } from '../../../hardware/registers/bits/access-words';
import type { RegisterAccess } from '../../../hardware/registers/bits/access-words';
import type { Field } from '../../../hardware/registers/bits/bit-fields';
import { type Block, groupBlock, typeBlock } from '../../../hardware/registers/layout/declarations';
import { accessOf } from '../../../hardware/registers/list-registers';
import { registerFileOf } from '../../../hardware/registers/registers';
import { fieldSetOf, type Host } from '../../../hardware/registers/layout/register-member';
import type { Slot } from '../../../hardware/registers/layout/register';
import type { ObjectState } from '../../../object/core/state';
import { exact } from './values';
import type { ManifestField, ManifestRegister } from '../../manifest/format';

/** The registers of an object that has only been constructed, by offset. */
export function manifestRegisters({ object, type }: ObjectState): ManifestRegister[] {
  const file = registerFileOf(object);
  if (!file) return [];
  const groupPaths = hostPaths(typeBlock(type), []);
  const owners = new Map(
    type.lineage.flatMap(({ name, info }) => (info.registers ?? []).map((it) => [it.member, name])),
  );
  return file.plan.layout.slots.map((slot, index) => {
    const { info, bits } = slot.shape;
    const path = [...groupPaths[slot.place.host]!, slot.member];
    const resetValue = file.resetValues[index];
    const access = accessOf(slot);
    return {
      name: slot.name,
      offset: slot.offset,
      bits,
      access: wordsOf(access),
      resetValue: resetValue === undefined ? undefined : exact(resetValue),
      description: info.description,
      declaredBy: owners.get(path[0]!)!,
      member: path.join('.'),
      mask: info.mask === undefined ? undefined : exact(slot.native(BigInt(info.mask))),
      survivesReset: info.reset === false || undefined,
      unimplemented: info.unimplemented || undefined,
      fields: fieldsOf(slot, file.hostOf(slot)).map((field) => manifestField(field, slot, access)),
    };
  });
}

/** The members that lead to the device and to each of its groups, in the order of its hosts. */
function hostPaths({ members }: Block, path: readonly string[]): (readonly string[])[] {
  const inner = [...members.values()].flatMap((info) => {
    if (!('group' in info)) return [];
    const paths = hostPaths(groupBlock(info.group), [...path, info.member]);
    return Array.from({ length: info.count ?? 1 }, () => paths).flat();
  });
  return [path, ...inner];
}

function fieldsOf(slot: Slot, host: Host): readonly Field[] {
  try {
    return fieldSetOf(slot.held(host))?.fields ?? [];
  } catch {
    // A getter may need what the device has only once it is realized.
    return [];
  }
}

function manifestField(
  { name, lowest, width, options }: Field,
  slot: Slot,
  inherited: RegisterAccess | undefined,
): ManifestField {
  const values = Object.entries(options.values ?? {}).map(
    ([key, value]) => [key, exact(slot.native(BigInt(value)))] as const,
  );
  return {
    name,
    highest: lowest + width - 1,
    lowest,
    access: wordsOf(options.access ?? inherited),
    description: options.description,
    values: values.length > 0 ? Object.fromEntries(values) : undefined,
    unimplemented: options.unimplemented || undefined,
  };
}
