import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { parseOptions, type ParsedOptions } from '../../monitor/control/option-syntax';
import { parseValue, resolveKind } from '../../type/kinds/kind';
import { headline } from '../output/error-text';
import { printWarning } from '../output/report';

/** The `key=value` pairs of one option. */
export type Values = Readonly<Record<string, string>>;

export function usageError(message: string): QomError {
  return new QomError('bad-usage', message);
}

/** Puts the option that caused an error in front of its message, as QEMU does. */
export function optionError(option: string, cause: unknown): QomError {
  const code = cause instanceof QomError ? cause.code : 'bad-usage';
  return new QomError(code, `${option}: ${headline(cause)}`, { cause });
}

/** Calls `act` for each use of a repeatable option. An error names the use that failed. */
export function eachUse<T>(
  flag: string,
  texts: readonly string[] = [],
  act: (text: string, option: string) => T,
): T[] {
  return texts.map((text) => {
    const option = `${flag} ${text}`;
    try {
      return act(text, option);
    } catch (error) {
      throw optionError(option, error);
    }
  });
}

/** Reads `first,key=value,...` and prints its warnings. QEMU: `qemu_opts_parse`. */
export function readOptions(text: string, impliedKey?: string): ParsedOptions {
  const parsed = parseOptions(text, impliedKey);
  parsed.warnings.forEach(printWarning);
  return parsed;
}

/**
 * Reads an option whose repeats add up to one, such as `-name`. For each key the last value wins.
 * `read` gets the result, unless the option is absent.
 */
export function readMerged<T>(
  flag: string,
  texts: readonly string[] | undefined,
  keys: { readonly implied?: string; readonly others: readonly string[] },
  read: (values: Values, option: string) => T,
): T | undefined {
  if (!texts) return undefined;
  const { implied, others } = keys;
  const entries = eachUse(flag, texts, (text) => {
    const { values } = readOptions(text, implied);
    checkKeys(values, implied ? [implied, ...others] : others);
    return Object.entries(values);
  });
  const values = Object.fromEntries(entries.flat());
  return eachUse(flag, [texts.join(` ${flag} `)], (_, option) => read(values, option))[0];
}

export function checkAmong(what: string, name: string, choices: readonly string[]): void {
  if (choices.includes(name)) return;
  const advice = didYouMean(name, choices) || ` Choose from: ${choices.join(', ')}.`;
  throw usageError(`There is no ${what} ${show(name)}.${advice}`);
}

export function checkKeys(values: Values, keys: readonly string[]): void {
  for (const key of Object.keys(values)) checkAmong('parameter', key, keys);
}

export function required(values: Values, key: string): string {
  const value = values[key];
  if (!value) throw usageError(`The parameter '${key}' is missing. Add ${key}=...`);
  return value;
}

/** Reads a parameter that is `on` or `off`. QEMU: `qemu_opt_get_bool`. */
export function isOn(values: Values, key: string, byDefault = false): boolean {
  const text = values[key];
  if (text === undefined) return byDefault;
  try {
    return parseValue(resolveKind('bool'), text) === true;
  } catch {
    throw usageError(`The parameter '${key}' is on or off, not ${show(text)}.`);
  }
}
