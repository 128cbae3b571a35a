import { show } from '../../base/arguments';
import { QomError } from '../../base/error';

/** One `-device`-style argument, taken apart. */
export interface ParsedOptions {
  /** The text given for each key, in an object without a prototype. The last duplicate wins. */
  readonly values: Record<string, string>;
  /** Whether a bare `help` or `?` is among them. */
  readonly help: boolean;
  /** A warning for each bare `key` or `nokey`, QEMU's deprecated forms of `on` and `off`. */
  readonly warnings: readonly string[];
}

/**
 * Reads QEMU's `first,key=value,...`, in which `,,` is a comma. A first item without `=` is the
 * value of `impliedKey`. QEMU: `qemu_opts_parse`.
 */
export function parseOptions(text: string, impliedKey?: string): ParsedOptions {
  const values = Object.create(null) as Record<string, string>;
  const warnings: string[] = [];
  let help = false;
  for (const [index, item] of splitItems(text).entries()) {
    const equals = item.indexOf('=');
    if (equals === 0 || item === '') {
      throw new QomError(
        'bad-usage',
        `An option in ${show(text)} has no name. Write key=value, and ',,' for a comma in a value.`,
      );
    }
    if (equals > 0) values[item.slice(0, equals)] = item.slice(equals + 1);
    else if (item === 'help' || item === '?') help = true;
    else if (index === 0 && impliedKey !== undefined) values[impliedKey] = item;
    else {
      const [key, value] = /^no./s.test(item) ? [item.slice(2), 'off'] : [item, 'on'];
      values[key] = value;
      warnings.push(`The short form ${show(item)} is deprecated. Write ${key}=${value}.`);
    }
  }
  return { values, help, warnings };
}

/** Cuts a list at its single commas. */
export function splitItems(text: string): string[] {
  const items = [''];
  for (const piece of text.split(/(,,?)/)) {
    if (piece === ',') items.push('');
    else items[items.length - 1] += piece === ',,' ? ',' : piece;
  }
  // QEMU lets a list end in a comma.
  if (items.at(-1) === '') items.pop();
  return items;
}
