import { wordsOf, type RegisterAccess } from '../../../hardware/registers/bits/access-words';
import type { Field } from '../../../hardware/registers/bits/bit-fields';
import type { Register } from '../../../hardware/registers/layout/register';
import { fieldSetOf, type Bank } from '../../../hardware/registers/layout/register-member';
import { accessOf } from '../../../hardware/registers/list-registers';
import { registerFileOf } from '../../../hardware/registers/registers';
import type { ObjectState } from '../../../object/core/state';
import type { ManifestField, ManifestRegister } from '../../manifest/format';
import { jsonNumber } from './values';

/** The registers of an object that has only been constructed, by offset. */
export function manifestRegisters({ object, type }: ObjectState): ManifestRegister[] {
  const file = registerFileOf(object);
  if (!file) return [];
  const owners = new Map(
    type.lineage.flatMap(({ name, info }) => (info.registers ?? []).map((it) => [it.member, name])),
  );
  return file.map.layout.registers.map((reg, index) => {
    const { info, bits } = reg.member;
    const path = `${reg.location.path}${reg.key}`.split('.');
    const resetValue = file.resetValues[index];
    const access = accessOf(reg);
    return {
      name: reg.name,
      offset: reg.offset,
      bits,
      access: wordsOf(access),
      resetValue: resetValue === undefined ? undefined : jsonNumber(resetValue),
      description: info.description,
      declaredBy: owners.get(path[0]!)!,
      member: path.join('.'),
      mask: info.mask === undefined ? undefined : jsonNumber(reg.native(BigInt(info.mask))),
      survivesReset: info.reset === false || undefined,
      unimplemented: info.unimplemented || undefined,
      fields: fieldsOf(reg, file.bankOf(reg)).map((field) => manifestField(field, reg, access)),
    };
  });
}

function fieldsOf(reg: Register, bank: Bank): readonly Field[] {
  try {
    return fieldSetOf(reg.held(bank))?.fields ?? [];
  } catch {
    // A getter may need what the device has only once it is realized.
    return [];
  }
}

function manifestField(
  { name, lowest, width, options }: Field,
  reg: Register,
  inherited: RegisterAccess | undefined,
): ManifestField {
  const values = Object.entries(options.values ?? {}).map(
    ([key, value]) => [key, jsonNumber(reg.native(BigInt(value)))] as const,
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
