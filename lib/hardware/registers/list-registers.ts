import { wordsOf } from './bits/access-words';
import type { RegisterAccess } from './bits/access-words';
import { maskOf } from './bits/bit-fields';
import type { Field } from './bits/bit-fields';
import type { RegisterFile } from './dispatch/register-file';
import { registerFileOf } from './registers';
import { fieldSetOf } from './layout/register-member';
import type { Slot } from './layout/register';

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
  /** `undefined` if it is computed. */
  readonly resetValue: number | bigint | undefined;
  readonly fields: readonly BitFieldDescription[];
}

/** An object's registers, by offset. It calls getters, but runs no hook and changes nothing. */
export function listRegisters(object: object): RegisterDescription[] {
  const file = registerFileOf(object);
  if (!file) return [];
  return file.plan.layout.slots.map((slot, index) => describeRegister(file, slot, index));
}

export function describeRegister(
  file: RegisterFile,
  slot: Slot,
  index: number,
): RegisterDescription {
  const host = file.hostOf(slot);
  const value = slot.loadWide(host);
  const { info, bits } = slot.shape;
  const fields = fieldSetOf(slot.held(host))?.fields ?? [];
  return {
    name: slot.name,
    description: info.description,
    offset: slot.offset,
    bits,
    access: wordsOf(accessOf(slot)),
    unimplemented: info.unimplemented === true,
    value: slot.native(value),
    resetValue: file.resetValues[index],
    fields: fields.map((field) => describeField(field, slot, value)),
  };
}

export function accessOf({ shape, onRead, onWrite }: Slot): RegisterAccess | undefined {
  if (!shape.hasSetter && onWrite.length === 0) return 'read-only';
  const isWriteOnly = !shape.hasGetter && onRead.length === 0;
  return shape.info.access ?? (isWriteOnly ? 'write-only' : undefined);
}

function describeField(field: Field, slot: Slot, whole: bigint): BitFieldDescription {
  const { name, lowest, width, options } = field;
  const value = (whole & maskOf(field)) >> BigInt(lowest);
  return {
    name,
    description: options.description,
    highest: lowest + width - 1,
    lowest,
    access: wordsOf(options.access ?? accessOf(slot)),
    unimplemented: options.unimplemented === true,
    value: slot.native(value),
    valueName: Object.entries(options.values ?? {}).find(([, each]) => BigInt(each) === value)?.[0],
  };
}
