import { show } from '../../base/arguments';
import { QomError } from '../../base/error';

type Integer = number | bigint;

/** Limits above this are sizes and addresses, which read better in hexadecimal. */
const MAX_DECIMAL = 65536;

export function hex(value: Integer): string {
  return value < 0 ? `-${hex(-value)}` : `0x${value.toString(16)}`;
}

/** Sixteen digits and no prefix, as QEMU prints an address. */
export function hex64(value: Integer): string {
  return value.toString(16).padStart(16, '0');
}

export function isIntegerIn(value: unknown, min: number, max: number): value is number {
  return Number.isSafeInteger(value) && (value as number) >= min && (value as number) <= max;
}

/** Refuses all but an exact `number` from `min` to `max`. `what` starts the error's sentence. */
export function checkInteger(value: unknown, what: string, min: number, max?: number): void {
  if (!isIntegerIn(value, min, max ?? Infinity)) throw refusal(value, what, min, max, false);
}

/** Like `checkInteger`, but takes a number or a bigint, and returns a bigint. */
export function checkedBigInt(value: Integer, what: string, min: number, max?: bigint): bigint {
  const exact = Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof exact === 'bigint' && exact >= min && (max === undefined || exact <= max))
    return exact;
  throw refusal(value, what, min, max, true);
}

function refusal(
  value: unknown,
  what: string,
  min: number,
  max: Integer | undefined,
  takesBigInt: boolean,
): QomError {
  const format = max !== undefined && max > MAX_DECIMAL ? hex : String;
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${format(max)}`;
  const rule = `${what} must be an integer ${range}`;
  if (Number.isSafeInteger(value) || (takesBigInt && typeof value === 'bigint')) {
    // A negative address or count is often a signed result of a bitwise operator.
    const mayBeWord = max === undefined ? !takesBigInt : max > MAX_DECIMAL;
    const isSignedWord = mayBeWord && isIntegerIn(value, -(2 ** 31), -1);
    const hint = isSignedWord ? ' After a bitwise operator, add >>> 0.' : '';
    return new QomError('out-of-range', `${rule}, not ${format(value as Integer)}.${hint}`);
  }
  const fix = takesBigInt ? ': write a bigint' : '';
  const hint = Number.isInteger(value) ? ` A number this large is not exact${fix}.` : '';
  return new QomError('invalid-argument', `${rule}, not ${show(value)}.${hint}`);
}
