// QEMU's `-device loader` is a device only in name: it has no registers and no lines. So the command
// reads it as an option, and registers no type that could clash with one of the user's.

import { show } from '../../base/arguments';
import { parseJson } from '../../monitor/json/parser';
import { parseOptions } from '../../monitor/control/option-syntax';
import { parseValue, resolveKind } from '../../type/kinds/kind';
import { findType } from '../../type/registry/lookup';
import { headline } from '../output/error-text';
import { checkKeys, isOn, readOptions, required, usageError, type Values } from '../options/values';

/** One `-device loader`. It has a file, or data, or only sets where a CPU starts. */
export interface LoaderRequest {
  readonly file: string | undefined;
  readonly raw: boolean;
  readonly data: Uint8Array | undefined;
  readonly address: number | undefined;
  /** The CPU that starts at the image's entry point, or else at `address`. */
  readonly cpu: number | undefined;
}

const PARAMETERS = {
  addr: ['uint64', 'Where raw bytes or data go'],
  'cpu-num': ['uint32', "The CPU that starts at the image's entry point, or at addr"],
  'data-be': ['bool', 'Whether data is big-endian'],
  'data-len': ['uint8', 'How many bytes data has, from 1 to 8'],
  data: ['uint64', 'A value to write'],
  file: ['str', 'An image in ELF, Intel HEX or raw form'],
  'force-raw': ['bool', 'Take the file as raw, whatever it looks like'],
} as const;

/** Whether the value of a `-device` means QEMU's loader. A type of the user's has the first claim. */
export function isLoader(text: string): boolean {
  const values = text.startsWith('{') ? parseJson(text) : parseOptions(text, 'driver').values;
  return (values as Values).driver === 'loader' && !findType('loader');
}

/** The lines of `-device loader,help`. */
export function formatLoaderHelp(): string[] {
  const lines = Object.entries(PARAMETERS).map(
    ([key, [kind, meaning]]) => `${`  ${key}=<${kind}>`.padEnd(24)} - ${meaning}`,
  );
  return ['loader options:', ...lines];
}

export function readLoader(text: string): LoaderRequest {
  const values = valuesOf(text);
  checkKeys(values, ['driver', 'id', ...Object.keys(PARAMETERS)]);
  const [address, cpu] = ['addr', 'cpu-num'].map((key) =>
    key in values ? Number(integerOf(values, key, 'uint32')) : undefined,
  );
  const raw = isOn(values, 'force-raw');
  if (['data', 'data-len', 'data-be'].some((key) => key in values)) {
    if ('file' in values || raw) throw usageError('Give a file or data, not both.');
    required(values, 'addr');
    return { file: undefined, raw, data: dataOf(values), address, cpu };
  }
  const onlyStarts = address !== undefined && cpu !== undefined && !('file' in values) && !raw;
  const file = onlyStarts ? undefined : required(values, 'file');
  return { file, raw, data: undefined, address, cpu };
}

function valuesOf(text: string): Values {
  if (!text.startsWith('{')) return readOptions(text, 'driver').values;
  const entries = Object.entries(parseJson(text) as object);
  return Object.fromEntries(entries.map(([key, value]) => [key, String(value)]));
}

function integerOf(values: Values, key: string, kind: 'uint32' | 'uint64'): bigint {
  const text = required(values, key);
  try {
    return BigInt(parseValue(resolveKind(kind), text) as number | bigint);
  } catch (error) {
    throw usageError(`The parameter '${key}' cannot be ${show(text)}: ${headline(error)}`);
  }
}

function dataOf(values: Values): Uint8Array {
  const value = integerOf(values, 'data', 'uint64');
  const length = Number(integerOf(values, 'data-len', 'uint32'));
  if (length < 1 || length > 8) throw usageError(`data-len is from 1 to 8, not ${length}.`);
  if (value >> BigInt(8 * length) > 0n) {
    throw usageError(`The data ${values.data} does not fit in data-len=${length}.`);
  }
  const bytes = new Uint8Array(length).map((_, at) => Number((value >> BigInt(8 * at)) & 0xffn));
  return isOn(values, 'data-be') ? bytes.reverse() : bytes;
}
