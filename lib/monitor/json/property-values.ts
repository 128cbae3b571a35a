import type { ListKind, StructKind } from '../../type/kinds/compound';
import {
  isBuiltInKind,
  isIntegerKind,
  originalKind,
  parseValue,
  type PropertyKind,
} from '../../type/kinds/kind';
import { isJsonObject, WholeFloat } from './value';

type AnyKind = PropertyKind & Partial<Pick<ListKind & StructKind, 'item' | 'members'>>;

/** Converts a property's value to plain data. An object of a user's kind becomes its text. */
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

/** Converts parsed JSON to what a property of this kind holds. The caller still checks it. */
export function fromJson(named: PropertyKind, value: unknown): unknown {
  const kind: AnyKind = originalKind(named);
  // Test the kind, not its name: a user's own kind may also be called `bool`.
  if (isBuiltInKind(kind)) return fromJsonBuiltIn(kind, value);
  const { item, members } = kind;
  if (item)
    return Array.isArray(value) ? value.map((each) => fromJson(item, each)) : unwrapFloats(value);
  if (!members) return fromJsonCustom(kind, unwrapFloats(value));
  if (!isJsonObject(value)) return unwrapFloats(value);
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [
      key,
      Object.hasOwn(members, key) ? fromJson(members[key]!, each) : each,
    ]),
  );
}

function fromJsonBuiltIn(kind: PropertyKind, value: unknown): unknown {
  if (value instanceof WholeFloat) {
    if (!isIntegerKind(kind)) return value.value;
    throw new TypeError('expected an integer of at most 64 bits, with no fraction or exponent');
  }
  if (kind.name === 'number' && typeof value === 'bigint') return Number(value);
  const isInteger = typeof value === 'bigint' || Number.isInteger(value);
  // Clients whose integers are signed write the upper half of the range as negative.
  return kind.name === 'uint64' && isInteger ? BigInt.asUintN(64, BigInt(value as number)) : value;
}

/** Reverses `toJson` for a user's kind: text may become an object, and a number a bigint. */
function fromJsonCustom(kind: PropertyKind, value: unknown): unknown {
  if (accepts(kind, value)) return value;
  if (typeof value === 'string' && kind.parse && kind.print) {
    // `toJson` prints only objects as text, so a string such as "1M" must not become a number.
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

/** Replaces each `WholeFloat` with its number, since a user's code does not know that class. */
function unwrapFloats(value: unknown): unknown {
  if (value instanceof WholeFloat) return value.value;
  if (Array.isArray(value)) return value.map(unwrapFloats);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, unwrapFloats(each)]));
}
