import { messageOf } from '../../base/error';
import { wordsOf } from '../../hardware/registers/bits/access-words';
import type { RegisterFile } from '../../hardware/registers/dispatch/register-file';
import type { Register } from '../../hardware/registers/layout/register';
import { accessOf, describeRegister } from '../../hardware/registers/list-registers';
import type { BitFieldDescription } from '../../hardware/registers/list-registers';
import { registerFileOf } from '../../hardware/registers/registers';
import type { FieldEntry, Reading, RegisterEntry } from '../model';

/** Describes an object's registers. The values are separate, so that objects can share a layout. */
export function describeRegisters(
  object: object,
): { layout: RegisterEntry[]; values: Reading[] } | undefined {
  const file = registerFileOf(object);
  if (!file) return undefined;
  const { registers } = file.map.layout;
  const readings = registers.map((reg, index) => read(file, reg, index));
  const layout = registers.map((reg, index): RegisterEntry => {
    const { info, bits } = reg.member;
    const { fields } = readings[index]!;
    // A field's access replaces the register's, so a register with fields shows their words.
    const words = fields.flatMap(({ access }) => access.filter((it) => it !== 'unimplemented'));
    const access = words.length > 0 ? [...new Set(words)] : wordsOf(accessOf(reg));
    return {
      name: reg.name,
      offset: reg.offset,
      bits,
      access: accessNotes(access, info.unimplemented),
      reset: file.resetValues[index]?.toString(16),
      description: info.description,
      fields,
    };
  });
  return { layout, values: readings.map(({ value }) => value) };
}

/** Reads one register without side effects. If its getter throws, the error is its value. */
function read(
  file: RegisterFile,
  reg: Register,
  index: number,
): { value: Reading; fields: FieldEntry[] } {
  try {
    const { value, fields } = describeRegister(file, reg, index);
    return { value: value.toString(16), fields: fields.map(fieldEntry) };
  } catch (error) {
    return { value: { error: messageOf(error) }, fields: [] };
  }
}

function fieldEntry(field: BitFieldDescription): FieldEntry {
  const { name, highest, lowest, valueName, description } = field;
  const access = accessNotes(field.access, field.unimplemented);
  return { name, highest, lowest, access, valueName, description };
}

function accessNotes(words: readonly string[], isUnimplemented = false): readonly string[] {
  return isUnimplemented ? [...words, 'unimplemented'] : words;
}
