import { QomError } from './error';
import { didYouMean } from './suggest';

const LONGEST_QUOTE = 80;

/** Shows any value briefly, for an error message. */
export function show(value: unknown): string {
  switch (typeof value) {
    case 'string': {
      const text = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
      return `'${JSON.stringify(text).slice(1, -1)}'`;
    }
    case 'bigint':
      return `${value}n`;
    case 'function':
      return value.name || 'a function';
    case 'object':
      return value === null ? 'null' : Array.isArray(value) ? 'an array' : 'an object';
    default:
      return String(value);
  }
}

/** Refuses an option that is not `allowed`. `owner` names the caller in the message. */
export function checkOptions(options: object, allowed: readonly string[], owner: string): void {
  if (typeof options !== 'object' || options === null) {
    throw new QomError(
      'invalid-argument',
      `${owner} takes an object of options, not ${show(options)}.`,
    );
  }
  for (const key in options) {
    if (allowed.includes(key)) continue;
    const hint = didYouMean(key, allowed) || ` It takes ${allowed.join(', ')}.`;
    throw new QomError('invalid-argument', `${owner} has no option ${show(key)}.${hint}`);
  }
}

/** Refuses options that are given, but are not of the JavaScript type `wanted`. */
export function checkOptionTypes(
  options: object,
  wanted: 'boolean' | 'function' | 'string',
  keys: readonly string[],
  owner: string,
): void {
  for (const key of keys) {
    const value: unknown = Reflect.get(options, key);
    if (value === undefined || typeof value === wanted) continue;
    throw new QomError(
      'invalid-argument',
      `${owner} needs a ${wanted} for ${key}, not ${show(value)}.`,
    );
  }
}

/** Refuses a word that is not one of `choices`. */
export function checkChoice(value: unknown, choices: readonly string[], what: string): void {
  if (choices.includes(value as string)) return;
  const hint = didYouMean(value, choices) || ` Use one of ${choices.join(', ')}.`;
  throw new QomError('invalid-argument', `${show(value)} is not ${what}.${hint}`);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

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
