import { show } from '../type/arguments';
import { QomError } from '../type/error';

export function checkText(text: string, caller: string): void {
  if (typeof text === 'string') return;
  throw new QomError(
    'invalid-argument',
    `${caller} takes a value as text, such as '0x48' or 'on', not ${show(text)}.`,
  );
}

/** Refuses at once what would otherwise fail only when it is first called. */
export function checkCallback(callback: unknown, label: string): void {
  if (typeof callback === 'function') return;
  throw new QomError('invalid-argument', `${label} must be a function, not ${show(callback)}.`);
}
