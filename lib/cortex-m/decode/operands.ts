// The manual's pseudocode for operands: shifts, modified immediates and saturation.
import type { Builder } from '../ir/builder';
import type { Input, Value } from '../ir/value';
import { Word } from '../state/words';

type Bit = '0' | '1';
/** Four fixed bits of a pattern. */
export type Nibble = `${Bit}${Bit}${Bit}${Bit}`;

export const V7 = { needs: 'v7' } as const;
export const DSP = { needs: 'dsp' } as const;
/** A DSP instruction that a real Cortex-M3 lacks, but that QEMU's runs. */
export const DSP_ON_M3_TOO = V7;

/** The kinds of shift, numbered as in an instruction's `type` field. */
export const [LSL, LSR, ASR, ROR] = [0, 1, 2, 3] as const;

/** The second operand of a data-processing instruction. */
export interface Shifted {
  readonly value: Input;
  /** Works out the shifter's carry. An operand that has none leaves the C flag as it is. */
  readonly carry?: () => Input;
}

export const signExtend = (value: number, width: number): number =>
  (value << (32 - width)) >> (32 - width);

/** `Align(PC, 4)` for r15, and `R[n]` for the other registers. */
export const baseRegister = (b: Builder, n: number): Value =>
  n === Word.Pc ? b.value(b.pc & ~3) : b.register(n);

/** `ThumbExpandImm_C(imm12)`. */
export function expandImmediate(imm12: number): Shifted {
  if (imm12 < 0x400) {
    return { value: (imm12 & 0xff) * [1, 0x1_0001, 0x100_0100, 0x101_0101][imm12 >> 8]! };
  }
  const value = (0x80 | (imm12 & 0x7f)) << (32 - (imm12 >> 7));
  return { value, carry: () => value >>> 31 };
}

/** `Shift_C` by the amount that `DecodeImmShift(type, imm5)` gives. */
export function shiftByImmediate(b: Builder, x: Value, type: number, imm5: number): Shifted {
  const carry = (): Value => x.bits(type === LSL ? 32 - imm5 : (imm5 || 32) - 1);
  switch (type) {
    case LSL:
      return imm5 === 0 ? { value: x } : { value: x.shl(imm5), carry };
    case LSR:
      return { value: imm5 === 0 ? 0 : x.lsr(imm5), carry };
    case ASR:
      return { value: x.asr(imm5 || 31), carry };
    default:
      if (imm5 !== 0) return { value: x.ror(imm5), carry };
      // RRX.
      return { value: x.lsr(1).or(b.get(Word.C).shl(31)), carry: () => x.bits(0) };
  }
}

function shift(x: Value, type: number, amount: Value): Value {
  if (type === ROR) return x.ror(amount);
  const fits = amount.ltUnsigned(32);
  if (type === ASR) return x.asr(fits.select(amount, 31));
  return fits.select(type === LSL ? x.shl(amount) : x.lsr(amount), 0);
}

/** `Shift_C(R[n], type, R[m]<7:0>)`. */
export function shiftByRegister(b: Builder, n: number, type: number, m: number): Shifted {
  const x = b.register(n);
  const amount = b.register(m).bits(7, 0);
  // The carry is the bit that would be next to leave after a shift by one less.
  const lastOut = (): Value => shift(x, type, amount.sub(1)).bits(type === LSL ? 31 : 0);
  return { value: shift(x, type, amount), carry: () => amount.select(lastOut(), b.get(Word.C)) };
}

/** `SignedSat(x, width)` or `UnsignedSat(x, width)` of a signed word. */
export function saturate(x: Value, width: number, signed: boolean): Value {
  const [least, most] = signed ? [-(2 ** (width - 1)), 2 ** (width - 1) - 1] : [0, 2 ** width - 1];
  return x.lt(least).select(least, x.lt(most).select(x, most));
}

/** Sets the sticky Q flag if `saturated` is 1. */
export function setQ(b: Builder, saturated: Value): void {
  b.set(Word.Q, b.get(Word.Q).or(saturated));
}

/** Whether the signed addition of `x` and `y`, which gave `sum`, overflowed. */
export const overflowed = (x: Value, y: Value, sum: Value): Value =>
  sum.xor(x).and(sum.xor(y)).lsr(31);

/** The byte or halfword of a word that has this index, counted from the low end. */
export function lane(x: Value, width: number, index: number, signed: boolean): Value {
  const low = index * width;
  return signed ? x.signedBits(low + width - 1, low) : x.bits(low + width - 1, low);
}

/** Makes a word from the low bits of each of its bytes or halfwords. */
export function joinLanes(width: number, make: (index: number) => Value): Value {
  return Array.from({ length: 32 / width }, (_, index) =>
    lane(make(index), width, 0, false).shl(index * width),
  ).reduce((word, part) => word.or(part));
}
