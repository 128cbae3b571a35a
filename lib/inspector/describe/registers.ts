import { wordsOf } from '../../hardware/registers/bits/access-words';
import { accessOf, describeRegister } from '../../hardware/registers/list-registers';
import type { BitFieldDescription } from '../../hardware/registers/list-registers';
import type { RegisterFile } from '../../hardware/registers/dispatch/register-file';
import { registerFileOf } from '../../hardware/registers/registers';
import type { Slot } from '../../hardware/registers/layout/register';
import type { FieldEntry, Reading, RegisterEntry } from '../model';
import { failedReading } from './tables';

/** An object's registers, with the values apart, so that objects of a type can share the rest. */
export function describeRegisters(
  object: object,
): { layout: RegisterEntry[]; values: Reading[] } | undefined {
  const file = registerFileOf(object);
  if (!file) return undefined;
  const { slots } = file.plan.layout;
  const readings = slots.map((slot, index) => read(file, slot, index));
  const layout = slots.map((slot, index): RegisterEntry => {
    const { info, bits } = slot.shape;
    const { fields } = readings[index]!;
    // Where there are fields, theirs are the rules that apply.
    const words = fields.flatMap(({ access }) => access.filter((it) => it !== 'unimplemented'));
    const access = words.length > 0 ? [...new Set(words)] : wordsOf(accessOf(slot));
    return {
      name: slot.name,
      offset: slot.offset,
      bits,
      access: accessNotes(access, info.unimplemented),
      reset: file.resetValues[index]?.toString(16),
      description: info.description,
      fields,
    };
  });
  return { layout, values: readings.map(({ value }) => value) };
}

/** One at a time, so that a getter that throws spoils only its own register. */
function read(
  file: RegisterFile,
  slot: Slot,
  index: number,
): { value: Reading; fields: FieldEntry[] } {
  try {
    const { value, fields } = describeRegister(file, slot, index);
    return { value: value.toString(16), fields: fields.map(fieldEntry) };
  } catch (error) {
    return { value: failedReading(error), fields: [] };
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
