import { QomError } from '../../base/error';

/** The most that a snapshot may have of each thing. A later release may raise these, never lower them. */
export const LIMITS = {
  bytes: 2 ** 30,
  values: 2 ** 24,
  'arrays, records and byte arrays': 2 ** 21,
  'keys in one record': 2 ** 20,
  'bytes in one string': 2 ** 24,
  'digits in one bigint': 2 ** 14,
  'levels of nesting': 500,
} as const;

export function checkLimit(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new QomError(
    'snapshot-limit',
    `A snapshot may have ${LIMITS[what]} ${what}, but this one has ${count} or more. Save less ` +
      'state, or keep long lists of numbers in typed arrays.',
  );
}

/** The error for bytes that are not a whole snapshot. `problem` continues "The snapshot". */
export function damaged(problem: string): QomError {
  return new QomError(
    'invalid-snapshot',
    `The snapshot ${problem}. Copy it again, or use another.`,
  );
}
