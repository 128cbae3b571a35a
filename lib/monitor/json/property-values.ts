import type { ListKind, StructKind } from '../../type/kinds/compound';
import { isBuiltInKind, originalKind, parseValue } from '../../type/kinds/kind';
import type { PropertyKind } from '../../type/kinds/kind';
import { isJsonObject, WholeFloat } from './value';

type AnyKind = PropertyKind & Partial<Pick<ListKind & StructKind, 'item' | 'members'>>;

/** A kind's value as plain data. Where it is an object of a user's kind, its text stands for it. */
export function toJson(named: PropertyKind, value: unknown): unknown {
  const kind: AnyKind = originalKind(named);
  if (typeof value !== 'object' || value === null) return value ?? null;
  const { item, members } = kind;
  if (item) return Array.from(value as unknown[], (each) => toJson(item, each));
  if (!members) return kind.print ? kind.print(value) : value;
  return Object.fromEntries(
    Object.entries(members).map(([key, each]) => [key, toJson(each, Reflect.get(value, key))]),
  );
}

/** Prepares a parsed value for the kind's `check`. What only JSON can get wrong is thrown here. */
export function fromJson(named: PropertyKind, value: unknown): unknown {
  const kind: AnyKind = originalKind(named);
  // A kind's name proves nothing: a user's may be called `bool` and hold words.
  if (isBuiltInKind(kind)) return fromJsonBuiltIn(kind.name, value);
  const { item, members } = kind;
  if (item) return Array.isArray(value) ? value.map((each) => fromJson(item, each)) : plain(value);
  if (!members) return fromJsonCustom(kind, plain(value));
  if (!isJsonObject(value)) return plain(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [
      key,
      Object.hasOwn(members, key) ? fromJson(members[key]!, each) : each,
    ]),
  );
}

function fromJsonBuiltIn(name: string, value: unknown): unknown {
  if (value instanceof WholeFloat) {
    if (!/int|size/.test(name)) return value.value;
    throw new TypeError('expected an integer of at most 64 bits, with no fraction or exponent');
  }
  if (name === 'number' && typeof value === 'bigint') return Number(value);
  const isInteger = typeof value === 'bigint' || Number.isInteger(value);
  // Clients whose integers are signed write the upper half of the range as negative.
  return name === 'uint64' && isInteger ? BigInt.asUintN(64, BigInt(value as number)) : value;
}

/** Undoes what JSON loses, so that a user's kind takes back whatever `toJson` gave. */
function fromJsonCustom(kind: PropertyKind, value: unknown): unknown {
  if (accepts(kind, value)) return value;
  if (typeof value === 'string' && kind.parse && kind.print) {
    // Text stands only for an object: `"1M"` is no number.
    return typeof parseValue(kind, value) === 'object' ? kind.parse(value) : value;
  }
  const wide = Number.isSafeInteger(value) ? BigInt(value as number) : undefined;
  return wide !== undefined && accepts(kind, wide) ? wide : value;
}

function accepts(kind: PropertyKind, value: unknown): boolean {
  try {
    kind.check(value);
    return true;
  } catch {
    return false;
  }
}

/** The value without the parser's marks, for code that is not ours. */
function plain(value: unknown): unknown {
  if (value instanceof WholeFloat) return value.value;
  if (Array.isArray(value)) return value.map(plain);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]));
}
