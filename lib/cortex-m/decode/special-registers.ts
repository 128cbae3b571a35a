// MRS, MSR and CPS. An RTOS uses the stack pointers, PRIMASK and BASEPRI all the time, so their
// meaning is here, where translated code runs it directly. The exception model has the others.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import type { Helper } from '../ir/statements';
import type { Value } from '../ir/value';
import { Special } from '../state/special';
import { Word } from '../state/words';

const readSpecial: Helper = (core, sysm) => core.exceptions.readSpecial(sysm);
const writeSpecial: Helper = (core, sysm, mask, value) =>
  core.exceptions.writeSpecial(sysm, mask, value);
const masksChanged: Helper = (core) => core.exceptions.masksChanged();

/** Not zero in Handler mode, or while CONTROL.nPRIV is clear. */
function privilege(b: Builder): Value {
  return b.get(Word.Ipsr).or(b.get(Word.Control).not().and(1));
}

/** Whether the stack pointer that `sysm` names is the one in use. */
function isInUse(b: Builder, sysm: number): Value {
  return b
    .get(Word.Control)
    .bits(1)
    .eq(Number(sysm === Special.Psp));
}

function read(b: Builder, sysm: number): Value {
  switch (sysm) {
    case Special.Msp:
    case Special.Psp:
      return privilege(b).select(isInUse(b, sysm).select(b.get(Word.Sp), b.get(Word.OtherSp)), 0);
    case Special.Primask:
      return privilege(b).select(b.get(Word.Primask), 0);
    case Special.Basepri:
    case Special.BasepriMax:
      return privilege(b).select(b.get(Word.Basepri), 0);
    default:
      return b.call(readSpecial, sysm);
  }
}

function write(b: Builder, sysm: number, mask: number, value: Value): void {
  const set = (word: number, next: Value): void =>
    b.set(word, privilege(b).select(next, b.get(word)));
  switch (sysm) {
    case Special.Msp:
    case Special.Psp: {
      const [inUse, sp] = [isInUse(b, sysm), value.and(~3)];
      set(Word.Sp, inUse.select(sp, b.get(Word.Sp)));
      return set(Word.OtherSp, inUse.select(b.get(Word.OtherSp), sp));
    }
    case Special.BasepriMax: {
      // Less one and unsigned, 0 compares as the lowest priority.
      const [old, next] = [b.get(Word.Basepri), value.and(b.get(Word.BasepriBits))];
      return set(Word.Basepri, next.sub(1).ltUnsigned(old.sub(1)).select(next, old));
    }
    case Special.Basepri:
      set(Word.Basepri, value.and(b.get(Word.BasepriBits)));
      return b.when(b.get(Word.Waiting), () => b.call(masksChanged));
    case Special.Primask:
      set(Word.Primask, value.and(1));
      return b.when(b.get(Word.Waiting).and(value.not()), () => b.call(masksChanged));
    default:
      b.call(writeSpecial, sysm, mask, value);
  }
}

export const specialRegisters: readonly Encoding[] = [
  encoding('CPS', '1011 0110 011 d 00 i f', (b, { d, i, f }) => {
    if (f) write(b, Special.Faultmask, 0, b.value(d));
    if (i) write(b, Special.Primask, 0, b.value(d));
  }),
  encoding('MSR', '11110 0 1110 0 0 nnnn 1000 mm 00 ssssssss', (b, { n, m, s }) =>
    write(b, s, m, b.register(n)),
  ),
  encoding('MRS', '11110 0 1111 1 0 1111 1000 dddd ssssssss', (b, { d, s }) =>
    b.setRegister(d, read(b, s)),
  ),
];
