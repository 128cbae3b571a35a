// The base layer holds what every other layer shares, and knows nothing of objects: errors and
// their codes, checks of arguments and names, "did you mean" hints, and the syntax of numbers. QEMU
// keeps the same things in `util/`.
import type { QomErrorCode } from './error-codes';

/** A mistake by a device's author. The message names the cause and the fix. QEMU: `Error`. */
export class QomError extends Error {
  /** Identifies the mistake, and never changes. */
  readonly code: QomErrorCode;
  /** A reset or clean-up goes on after an error. These are the errors that followed this one. */
  declare readonly suppressed?: readonly unknown[];

  constructor(code: QomErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = 'QomError';
    this.code = code;
  }
}

/** The text of whatever was thrown. */
export function messageOf(error: unknown): string {
  // `instanceof Error` would miss an error from another VM context, as under jest.
  const message = (error as Partial<Error> | undefined)?.message;
  if (typeof message === 'string') return message;
  // String() throws for an object that has no toString.
  return typeof error === 'object' && error !== null ? 'an object' : String(error);
}
