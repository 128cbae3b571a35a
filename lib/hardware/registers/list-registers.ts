import { wordsOf, type RegisterAccess } from './bits/access-words';
import { maskOf, type Field } from './bits/bit-fields';
import type { RegisterFile } from './dispatch/register-file';
import type { Register } from './layout/register';
import { fieldSetOf } from './layout/register-member';
import { registerFileOf } from './registers';

/** One bit field of a register, as it is now. */
export interface BitFieldDescription {
  readonly name: string;
  readonly description: string | undefined;
  readonly highest: number;
  readonly lowest: number;
  readonly access: Exclude<RegisterAccess, string>;
  readonly unimplemented: boolean;
  readonly value: number | bigint;
  /** The name that the field's `values` give to `value`. */
  readonly valueName: string | undefined;
}

/** One register, as it is now. Values are bigints if it has over 32 bits. */
export interface RegisterDescription {
  /** With its groups and indexes, as in `channels[1].ctrl`. */
  readonly name: string;
  readonly description: string | undefined;
  readonly offset: number;
  readonly bits: number;
  readonly access: Exclude<RegisterAccess, string>;
  readonly unimplemented: boolean;
  /** Write-only bits included. A setter with no getter shows 0. */
  readonly value: number | bigint;
  /** `undefined` for a computed register, which is a getter or a setter. */
  readonly resetValue: number | bigint | undefined;
  readonly fields: readonly BitFieldDescription[];
}

/** An object's registers, by offset. It calls getters, but runs no hook and changes nothing. */
export function listRegisters(object: object): RegisterDescription[] {
  const file = registerFileOf(object);
  if (!file) return [];
  return file.map.layout.registers.map((reg, index) => describeRegister(file, reg, index));
}

export function describeRegister(
  file: RegisterFile,
  reg: Register,
  at: number,
): RegisterDescription {
  const bank = file.bankOf(reg);
  const value = reg.loadWide(bank);
  const { info, bits } = reg.member;
  const fields = fieldSetOf(reg.held(bank))?.fields ?? [];
  return {
    name: reg.name,
    description: info.description,
    offset: reg.offset,
    bits,
    access: wordsOf(accessOf(reg)),
    unimplemented: info.unimplemented === true,
    value: reg.native(value),
    resetValue: file.resetValues[at],
    fields: fields.map((field) => describeField(field, reg, value)),
  };
}

/** The declared access, or the one that follows from a missing getter or setter. */
export function accessOf({
  member,
  onRead,
  onWrite,
  beforeWrite,
}: Register): RegisterAccess | undefined {
  if (!member.hasSetter && onWrite.length + beforeWrite.length === 0) return 'read-only';
  const isWriteOnly = !member.hasGetter && onRead.length === 0;
  return member.info.access ?? (isWriteOnly ? 'write-only' : undefined);
}

function describeField(field: Field, reg: Register, whole: bigint): BitFieldDescription {
  const { name, lowest, width, options } = field;
  const value = (whole & maskOf(field)) >> BigInt(lowest);
  return {
    name,
    description: options.description,
    highest: lowest + width - 1,
    lowest,
    access: wordsOf(options.access ?? accessOf(reg)),
    unimplemented: options.unimplemented === true,
    value: reg.native(value),
    valueName: Object.entries(options.values ?? {}).find(([, each]) => BigInt(each) === value)?.[0],
  };
}
