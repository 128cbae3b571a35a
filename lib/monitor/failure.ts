import { show } from '../type/arguments';

/** The text of whatever a device threw. */
export function describeFailure(error: unknown): string {
  const message = (error as Partial<Error> | undefined)?.message;
  if (typeof message === 'string') return message;
  return typeof error === 'string' ? error : show(error);
}
