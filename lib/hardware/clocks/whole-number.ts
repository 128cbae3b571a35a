import { show } from '../../type/arguments';
import { QomError } from '../../type/error';

/** Takes a count of nanoseconds or cycles in either form. `what` starts the error's sentence. */
export function wholeNumber(value: number | bigint, what: string, least = 0n): bigint {
  const whole = Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof whole === 'bigint' && whole >= least) return whole;
  const isTooBig = Number.isInteger(value) && value > Number.MAX_SAFE_INTEGER;
  throw new QomError(
    'invalid-argument',
    `${what} must be a whole number, at least ${least}, not ${show(value)}.` +
      (isTooBig ? ' A number this large is not exact: use a bigint.' : ''),
  );
}
