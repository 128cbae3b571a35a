import { messageOf } from '../../base/error';
import { describeRegister } from '../../hardware/registers/list-registers';
import { registerFileOf } from '../../hardware/registers/registers';
import { requirePath } from '../../object/paths/find-path';
import type { System } from '../../object/system/system';

/** One bit field, with the names that QMP gives to its members. */
export interface FieldReading {
  readonly name: string;
  readonly highest: number;
  readonly lowest: number;
  readonly value: number | bigint;
  readonly 'value-name': string | undefined;
}

/** One register. If its getter throws, it has an `error` in place of a value and fields. */
export interface RegisterReading {
  readonly name: string;
  readonly offset: number;
  readonly bits: number;
  readonly value?: number | bigint;
  readonly error?: string;
  readonly fields: readonly FieldReading[];
}

/** Reads the registers of the object at a path, by offset. It calls getters, but runs no hook. */
export function readRegisters(system: System, path: string): RegisterReading[] {
  const file = registerFileOf(requirePath(system, path, undefined).object);
  if (!file) return [];
  return file.map.layout.registers.map((reg, index) => {
    const declared = { name: reg.name, offset: reg.offset, bits: reg.member.bits };
    try {
      const described = describeRegister(file, reg, index);
      const fields = described.fields.map(({ name, highest, lowest, value, valueName }) => {
        return { name, highest, lowest, value, 'value-name': valueName };
      });
      return { ...declared, value: described.value, fields };
    } catch (error) {
      return { ...declared, error: messageOf(error), fields: [] };
    }
  });
}
