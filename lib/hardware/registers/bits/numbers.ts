import { show } from '../../../base/arguments';
import { QomError } from '../../../base/error';
import { hex } from '../../common/integers';

/** The lowest `bits` bits of a value, which a device may have left negative, fractional or NaN. */
export function unsigned(value: number | bigint, bits: number): bigint {
  if (typeof value === 'bigint') return BigInt.asUintN(bits, value);
  return Number.isFinite(value) ? BigInt.asUintN(bits, BigInt(Math.trunc(value))) : 0n;
}

/** A number with the same low 32 bits. `Number()` would round away those of a large bigint. */
export function lowWord(value: number | bigint): number {
  return typeof value === 'bigint' ? Number(BigInt.asUintN(32, value)) : value;
}

/** Whether a value has at most `bits` bits. It may be negative, as `1 << 31` and `~0` are. */
export function fitsIn(value: unknown, bits: number): value is number | bigint {
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) return false;
  return (value as number) < 2 ** bits && (value as number) >= -(2 ** (bits - 1));
}

/** The error for a value that fails `fitsIn`. */
export function misfit(value: unknown, bits: number, subject: string): QomError {
  const shown = Number.isInteger(value) && Number(value) > 0 ? hex(Number(value)) : show(value);
  return new QomError(
    'out-of-range',
    `${subject} must be an integer of ${bits} bits, not ${shown}.`,
  );
}
