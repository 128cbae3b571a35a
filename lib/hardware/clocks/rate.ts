import { show } from '../../base/arguments';
import { QomError } from '../../base/error';

const SECOND = 1_000_000_000n;

/** So many cycles in so many nanoseconds, in lowest terms. A fraction, so that nothing drifts. */
export interface Rate {
  readonly cycles: bigint;
  readonly nanoseconds: bigint;
}

export const STOPPED: Rate = { cycles: 0n, nanoseconds: 1n };

/** As in QEMU, a period of zero means stopped. */
export function rateOf(cycles: bigint, nanoseconds: bigint): Rate {
  if (cycles === 0n || nanoseconds === 0n) return STOPPED;
  const divisor = greatestCommonDivisor(cycles, nanoseconds);
  return { cycles: cycles / divisor, nanoseconds: nanoseconds / divisor };
}

export function rateFromHz(hz: unknown, label: string): Rate {
  const [numerator, denominator] = fractionOf(hz, label);
  return rateOf(numerator, denominator * SECOND);
}

export function rateFromPeriod(period: unknown, label: string): Rate {
  const [numerator, denominator] = fractionOf(period, label);
  return rateOf(denominator, numerator);
}

export function hzOf({ cycles, nanoseconds }: Rate): number {
  return Number(cycles * SECOND) / Number(nanoseconds);
}

export function isSameRate(one: Rate, other: Rate): boolean {
  return one.cycles === other.cycles && one.nanoseconds === other.nanoseconds;
}

export function greatestCommonDivisor(one: bigint, other: bigint): bigint {
  let [divisor, rest] = [one, other];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  return divisor;
}

export function divideRoundingUp(dividend: bigint, divisor: bigint): bigint {
  return (dividend + divisor - 1n) / divisor;
}

/** A number as a fraction. It reads the decimal digits, so that 0.1 is exactly a tenth. */
function fractionOf(value: unknown, label: string): [bigint, bigint] {
  const isNumeric = typeof value === 'number' || typeof value === 'bigint';
  const parts = isNumeric && /^(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(value));
  if (!parts) {
    throw new QomError(
      'invalid-argument',
      `${label} must be a finite number, or 0 for stopped, not ${show(value)}.`,
    );
  }
  const [, whole = '', decimals = '', exponent = '0'] = parts;
  const digits = BigInt(whole + decimals);
  const shift = BigInt(Number(exponent) - decimals.length);
  return shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
}
