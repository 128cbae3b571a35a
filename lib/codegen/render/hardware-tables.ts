import { hex } from '../../hardware/common/integers';
import type {
  ManifestField,
  ManifestLines,
  ManifestRegister,
  ManifestType,
} from '../manifest/format';
import { markdownTable } from './escape';

/** The tables of a type's registers, lines and clocks. */
export function hardwareTables({
  registers = [],
  lines = [],
  clocks = [],
}: ManifestType): string[] {
  return [
    ...markdownTable(
      ['Offset', 'Register', 'Bits', 'Access', 'Reset', 'Description'],
      registers.flatMap(registerRows),
    ),
    ...markdownTable(['Line', 'Direction', 'Member', 'Description'], lines.map(lineRow)),
    ...markdownTable(
      ['Clock', 'Direction', 'Description'],
      clocks.map(({ name, direction, description = '' }) => [name, direction, description]),
    ),
  ];
}

/** The register's own row, then one for each field. */
function registerRows(register: ManifestRegister): string[][] {
  const { name, offset, bits, mask, resetValue, description = '' } = register;
  const rules = [
    ...rulesOf(register),
    ...(mask === undefined ? [] : [`mask ${hex(BigInt(mask))}`]),
    ...(register.survivesReset ? ['survives reset'] : []),
  ];
  const reset = resetValue === undefined ? '' : hex(BigInt(resetValue));
  return [
    [hex(offset), name, bitRange(bits - 1, 0), rules.join(', '), reset, description],
    ...register.fields.map((field) => fieldRow(field, register)),
  ];
}

function fieldRow(field: ManifestField, { name, resetValue }: ManifestRegister): string[] {
  const { highest, lowest, description = '', values = {} } = field;
  const reset =
    resetValue === undefined
      ? ''
      : hex(BigInt.asUintN(highest - lowest + 1, BigInt(resetValue) >> BigInt(lowest)));
  const names = Object.entries(values).map(([key, value]) => `${value} = ${key}`);
  const text = `${description} ${names.join(', ')}`;
  const rules = rulesOf(field).join(', ');
  return ['', `${name}.${field.name}`, bitRange(highest, lowest), rules, reset, text];
}

function rulesOf({ access, unimplemented }: ManifestRegister | ManifestField): readonly string[] {
  return unimplemented ? [...access, 'unimplemented'] : access;
}

function lineRow(lines: ManifestLines): string[] {
  const { name, direction, first, count, member = '', description = '' } = lines;
  const indexes = count === 1 ? first : `${first}..${first + count - 1}`;
  return [`${name}[${indexes}]`, direction, member, description];
}

function bitRange(highest: number, lowest: number): string {
  return highest === lowest ? `${lowest}` : `${highest}:${lowest}`;
}
