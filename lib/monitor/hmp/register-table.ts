import { show } from '../../base/arguments';
import type { System } from '../../object/system/system';
import { readRegisters, type FieldReading } from '../control/device-registers';

/** The lines of `info device-registers`: one for each register, and under it one for each field. */
export function formatRegisters(system: System, path: string): string[] {
  const registers = readRegisters(system, path);
  if (registers.length === 0) return [`${show(path)} declares no registers.`];
  const width = registers.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  return registers.flatMap(({ name, offset, bits, value, error, fields }) => {
    const shown = value === undefined ? `<${error}>` : paddedHex(value, bits / 4);
    return [`${paddedHex(offset, 4)} ${name.padEnd(width)} = ${shown}`, ...fields.map(formatField)];
  });
}

function formatField(field: FieldReading): string {
  const { name, highest, lowest, value, 'value-name': valueName } = field;
  const bits = highest === lowest ? `[${lowest}]` : `[${highest}:${lowest}]`;
  const number = value < 10 ? String(value) : paddedHex(value, 1);
  return `  ${bits.padStart(7)} ${name} = ${number}${valueName === undefined ? '' : ` (${valueName})`}`;
}

function paddedHex(value: number | bigint, digits: number): string {
  return `0x${value.toString(16).padStart(digits, '0')}`;
}
