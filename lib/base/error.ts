import type { QomErrorCode } from './error-codes';

/** A mistake by a device's author. The message names the cause and the fix. */
export class QomError extends Error {
  /** Identifies the mistake, and never changes. */
  readonly code: QomErrorCode;
  /** What else was thrown while the reset or clean-up that threw this went on. */
  declare readonly suppressed?: readonly unknown[];

  constructor(code: QomErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'QomError';
    this.code = code;
  }
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  // Not instanceof: under jest, errors come from more than one realm.
  const message = (error as Partial<Error> | undefined)?.message;
  if (typeof message === 'string') return message;
  // An object may have no toString.
  return typeof error === 'object' && error !== null ? 'an object' : String(error);
}
