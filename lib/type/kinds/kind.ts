// A kind says what a property may hold: it checks a value, and reads and writes it as text. This
// file has the scalar kinds, and `compound.ts` has enums, lists and structs.
// To add a built-in kind, add it to `KindValues`, and to `integers` or else `builtInKinds`. The
// architecture page lists the other files that know kinds by name.
import { checkChoice, show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { parseDecimal, parseInteger, parseSize } from '../../base/number-syntax';

/**
 * What a property may hold, and its form as text. You can define your own. QEMU: `PropertyInfo`.
 *
 * ```ts
 * const parity: PropertyKind<'even' | 'odd'> = {
 *   name: 'parity',
 *   check(value) {
 *     if (value === 'even' || value === 'odd') return value;
 *     throw new TypeError('expected even or odd');
 *   },
 * };
 * ```
 */
export interface PropertyKind<Value = unknown> {
  /** The type string that introspection shows. */
  readonly name: string;
  /** Returns the value to store, or throws the reason: a `RangeError` if it is out of range. */
  check(value: unknown): Value;
  /** Reads text; the result then passes through `check`. Without it, the text itself does. */
  parse?(text: string): unknown;
  /** Writes text that `parse` reads back. The default is `String(value)`. */
  print?(value: Value): string;
}

/** The built-in kinds, and the TypeScript type of each. */
export interface KindValues {
  bool: boolean;
  str: string;
  int8: number;
  int16: number;
  int32: number;
  uint8: number;
  uint16: number;
  uint32: number;
  int64: bigint;
  uint64: bigint;
  int: number;
  size: number;
  number: number;
}

/** A built-in kind's name, or a kind. */
export type Kind = keyof KindValues | PropertyKind;

/** The TypeScript type of a kind's values. */
export type ValueOf<K extends Kind> = K extends keyof KindValues
  ? KindValues[K]
  : K extends PropertyKind<infer Value>
    ? Value
    : never;

export function expected(what: string, value: unknown): TypeError {
  return new TypeError(`expected ${what}, not ${show(value)}`);
}

function integerError(value: unknown, min: number | bigint, max: number | bigint): Error {
  const { message } = expected(`an integer from ${min} to ${max}`, value);
  const isInteger = typeof value === 'bigint' || Number.isInteger(value);
  return isInteger ? new RangeError(message.replace(/n$/, '')) : new TypeError(message);
}

/** Reads an integer up to `max`. As in QEMU, a negative one counts down from 2 ** 64. */
function parseUnsigned(text: string, max: number | bigint): bigint {
  const value = parseInteger(text);
  const wrapped = value + 2n ** 64n;
  return value < 0n && wrapped > 0n && wrapped <= max ? wrapped : value;
}

function integer(name: string, min: number, max: number): PropertyKind<number> {
  return {
    name,
    check(value: unknown): number {
      const number = typeof value === 'bigint' ? Number(value) : (value as number);
      // Adding zero turns -0 into 0.
      if (Number.isInteger(number) && number >= min && number <= max) return number + 0;
      throw integerError(value, min, max);
    },
    parse: min === 0 ? (text): bigint => parseUnsigned(text, max) : parseInteger,
  };
}

function wideInteger(name: string, min: bigint, max: bigint): PropertyKind<bigint> {
  return {
    name,
    check(value: unknown): bigint {
      if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
        throw expected('a bigint, since a number this large is not exact', value);
      }
      const wide = Number.isInteger(value) ? BigInt(value as number) : value;
      if (typeof wide === 'bigint' && wide >= min && wide <= max) return wide;
      throw integerError(value, min, max);
    },
    parse: min === 0n ? (text): bigint => parseUnsigned(text, max) : parseInteger,
  };
}

const bool: PropertyKind<boolean> = {
  name: 'bool',
  check(value: unknown): boolean {
    if (typeof value === 'boolean') return value;
    throw expected('true or false', value);
  },
  parse(text: string): boolean {
    if (['on', 'yes', 'true', 'y'].includes(text)) return true;
    if (['off', 'no', 'false', 'n'].includes(text)) return false;
    throw expected("'on' or 'off'", text);
  },
};

const str: PropertyKind<string> = {
  name: 'str',
  check(value: unknown): string {
    if (typeof value === 'string') return value;
    throw expected('a string', value);
  },
};

const number: PropertyKind<number> = {
  name: 'number',
  check(value: unknown): number {
    if (Number.isFinite(value)) return value as number;
    throw expected('a finite number', value);
  },
  parse: parseDecimal,
};

const integers: readonly PropertyKind[] = [
  ...[8, 16, 32].flatMap((bits) => [
    integer(`int${bits}`, -(2 ** (bits - 1)), 2 ** (bits - 1) - 1),
    integer(`uint${bits}`, 0, 2 ** bits - 1),
  ]),
  wideInteger('int64', -(2n ** 63n), 2n ** 63n - 1n),
  wideInteger('uint64', 0n, 2n ** 64n - 1n),
  integer('int', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  { ...integer('size', 0, Number.MAX_SAFE_INTEGER), parse: parseSize },
];

const builtInKinds = new Map([bool, str, number, ...integers].map((kind) => [kind.name, kind]));

/** Whether this is a built-in kind, with or without bounds, and not a user's of the same name. */
export function isBuiltInKind(kind: PropertyKind): boolean {
  const builtIn: unknown = builtInKinds.get(kind.name);
  return builtIn === kind || builtIn === Object.getPrototypeOf(kind);
}

/** Whether this is a built-in kind of integer, with or without bounds. */
export function isIntegerKind(kind: PropertyKind): boolean {
  return isBuiltInKind(kind) && integers.some(({ name }) => name === kind.name);
}

export function resolveKind(kind: Kind): PropertyKind {
  if (typeof kind === 'string') {
    if (!builtInKinds.has(kind)) checkChoice(kind, [...builtInKinds.keys()], 'a property kind');
    return builtInKinds.get(kind)!;
  }
  if (typeof kind?.name === 'string' && typeof kind.check === 'function') return kind;
  throw new QomError(
    'invalid-argument',
    `Expected a property kind, not ${show(kind)}. Give a name such as 'uint32', or an object ` +
      'with name and check().',
  );
}

/** The same kind under another name in introspection, for QMP clients that expect QEMU's name. */
export function renameKind<K extends Kind>(kind: K, name: string): PropertyKind<ValueOf<K>> {
  const original = resolveKind(kind) as PropertyKind<ValueOf<K>>;
  if (typeof name !== 'string' || name === '') {
    throw new QomError('invalid-name', `${show(name)} cannot name a kind. Use some text.`);
  }
  const renamed: PropertyKind<ValueOf<K>> = {
    name,
    check: (value) => original.check(value),
    parse: (text) => parseValue(original, text),
    print: (value) => printValue(original, value),
  };
  originals.set(renamed, originalKind(original));
  return renamed;
}

const originals = new WeakMap<PropertyKind, PropertyKind>();

/** The kind as it was before any `renameKind`. Its name tells how to write a value as JSON. */
export function originalKind(kind: PropertyKind): PropertyKind {
  // A kind with bounds has the declared kind as its prototype.
  return originals.get(kind) ?? originals.get(Object.getPrototypeOf(kind) as PropertyKind) ?? kind;
}

export function parseValue<Value>(kind: PropertyKind<Value>, text: string): Value {
  return kind.check(kind.parse ? kind.parse(text) : text);
}

export function printValue<Value>(kind: PropertyKind<Value>, value: Value): string {
  return kind.print ? kind.print(value) : String(value);
}
