// Most registers are plain fields of a device or of its groups, which the walk of fields saves. This
// part adds what that cannot see: the latches of write-once bits, and the values of `accessor`s.

import { show } from '../../../base/arguments';
import { lowBits } from '../../../hardware/registers/bits/access-words';
import type { RegisterFile } from '../../../hardware/registers/dispatch/register-file';
import type { Register } from '../../../hardware/registers/layout/register';
import { registerFileOf } from '../../../hardware/registers/registers';
import type { Loading, ObjectPart } from '../../core/parts';
import { Reader } from '../../core/reader';

function isAccessor({ member }: Register): boolean {
  return member.info.accessor === true && !member.isComputed;
}

export const registersPart: ObjectPart = {
  name: 'registers',

  save({ object }) {
    const file = registerFileOf(object);
    if (!file) return undefined;
    const locked = Array.from(file.locked ?? [], ([{ name }, bits]) => ({ name, bits }));
    const accessors = file.map.layout.registers
      .filter(isAccessor)
      .map((reg) => ({ name: reg.name, bits: reg.loadWide(file.bankOf(reg)) }));
    return locked.length + accessors.length > 0 ? { locked, accessors } : undefined;
  },

  prepare({ object }, data, loading) {
    const file = registerFileOf(object);
    if (!file && data === undefined) return undefined;
    if (!file) return loading.refuse('has no registers, but the snapshot has some for it');
    if (data === undefined) return () => void (file.locked = undefined);
    const saved = new Reader(data, 'registers', loading);
    const locked = bitsByRegister(file, saved.children('locked', 'a register'), loading);
    const values = bitsByRegister(file, saved.children('accessors', 'a register'), loading);
    for (const reg of values.keys()) {
      if (reg.member.isComputed) loading.refuse(`computes ${reg.name}, which the snapshot stores`);
    }
    return () => {
      file.locked = locked.size > 0 ? locked : undefined;
      for (const [reg, value] of values) {
        const bank = file.bankOf(reg);
        if (reg.loadWide(bank) !== value) reg.store(bank, reg.native(value));
      }
    };
  },
};

function bitsByRegister(
  file: RegisterFile,
  entries: readonly Reader[],
  loading: Loading,
): Map<Register, bigint> {
  if (entries.length === 0) return new Map();
  const byName = new Map(file.map.layout.registers.map((reg) => [reg.name, reg]));
  return new Map(
    entries.map((entry) => {
      const [name, bits] = [entry.string('name'), entry.bigint('bits')];
      const reg = byName.get(name);
      if (reg && bits <= lowBits(reg.member.bits)) return [reg, bits];
      return loading.refuse(
        `has no register ${show(name)} that can take the snapshot's bits. Keep its name and width`,
      );
    }),
  );
}
