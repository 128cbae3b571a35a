import { show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import { expected, isIntegerKind, originalKind, parseValue, printValue, resolveKind } from './kind';
import type { Kind, PropertyKind, ValueOf } from './kind';

const LONGEST_RANGE = 65536;

/** The kind that `enumOf` makes. */
export interface EnumKind<Value extends string = string> extends PropertyKind<Value> {
  readonly values: readonly Value[];
}

/** The kind that `listOf` makes. */
export interface ListKind<Item = unknown> extends PropertyKind<Item[]> {
  readonly item: PropertyKind<Item>;
}

/** The kind that `structOf` makes. */
export interface StructKind<Value = unknown> extends PropertyKind<Value> {
  readonly members: Readonly<Record<string, PropertyKind>>;
}

/**
 * The kind that holds one of a few words. QEMU: `object_property_add_enum`.
 *
 * ```ts
 * @property(enumOf('LedColor', ['red', 'green'])) color: 'red' | 'green' = 'red';
 * ```
 */
export function enumOf<const Value extends string>(
  name: string,
  values: readonly Value[],
): EnumKind<Value> {
  const allowed = new Set<unknown>(Array.isArray(values) ? values : []);
  const areWords = [...allowed].every((value) => typeof value === 'string');
  if (typeof name !== 'string' || allowed.size === 0 || allowed.size < values.length || !areWords) {
    throw new QomError(
      'invalid-argument',
      `enumOf(${show(name)}) needs a name and a non-empty array of different strings.`,
    );
  }
  return {
    name,
    values: Object.freeze([...values]),
    check(value: unknown): Value {
      if (allowed.has(value)) return value as Value;
      const { message } = expected(`one of ${values.join(', ')}`, value);
      throw new TypeError(`${message}.${didYouMean(value, values)}`);
    },
  };
}

/**
 * The kind that holds an array. As text it is `1,2,5-7` (ranges are for integers), or a JSON array.
 * QEMU: `DEFINE_PROP_ARRAY`.
 *
 * ```ts
 * @property(listOf('uint32')) oscillators = [25_000_000];
 * ```
 */
export function listOf<K extends Kind>(kind: K): ListKind<ValueOf<K>> {
  const item = resolveKind(kind) as PropertyKind<ValueOf<K>>;
  const holdsIntegers = isIntegerKind(originalKind(item));
  return {
    name: 'list',
    item,
    check(value: unknown): ValueOf<K>[] {
      if (!Array.isArray(value)) throw expected('an array', value);
      return Array.from(value, (entry, index) => within(`item ${index}`, () => item.check(entry)));
    },
    parse(text: string): unknown {
      if (text === '') return [];
      // QEMU lets a list of integers end with a comma.
      const items = holdsIntegers ? text.replace(/,$/, '') : text;
      const entries: unknown[] = text.startsWith('[') ? JSON.parse(text) : items.split(',');
      return entries.flatMap((entry, index) =>
        within(
          `item ${index}`,
          () => (holdsIntegers && expandRange(item, entry)) || [fromText(item, entry)],
        ),
      );
    },
    print(value: ValueOf<K>[]): string {
      const texts = value.map((entry) => printValue(item, entry));
      const isPlain = texts.every((text) => /^[^,[][^,]*$/.test(text));
      return isPlain ? texts.join(',') : JSON.stringify(texts);
    },
  };
}

/**
 * The kind that holds a record. As text it is `base=0x1000,size=4K`, or a JSON object.
 *
 * ```ts
 * @property(structOf('Window', { base: 'uint32', size: 'size' })) window = { base: 0, size: 0 };
 * ```
 */
export function structOf<const Members extends Record<string, Kind>>(
  name: string,
  members: Members,
): StructKind<{ -readonly [Key in keyof Members]: ValueOf<Members[Key]> }> {
  type Value = { -readonly [Key in keyof Members]: ValueOf<Members[Key]> };
  if (typeof name !== 'string' || !isRecord(members)) {
    throw new QomError(
      'invalid-argument',
      `structOf(${show(name)}) needs a name and an object that gives each member's kind.`,
    );
  }
  const kinds = new Map(Object.entries(members).map(([key, kind]) => [key, resolveKind(kind)]));
  const kindOf = (key: string): PropertyKind => {
    const kind = kinds.get(key);
    if (kind) return kind;
    throw new TypeError(`${name} has no member ${show(key)}.${didYouMean(key, kinds.keys())}`);
  };
  const mapMembers = (visit: (kind: PropertyKind, key: string) => unknown): [string, unknown][] =>
    [...kinds].map(([key, kind]) => [key, within(`member '${key}'`, () => visit(kind, key))]);
  return {
    name,
    members: Object.freeze(Object.fromEntries(kinds)),
    check(value: unknown): Value {
      if (!isRecord(value)) {
        throw expected(`an object with ${[...kinds.keys()].join(', ')}`, value);
      }
      Object.keys(value).forEach(kindOf);
      const checked = mapMembers((kind, key) => kind.check(Reflect.get(value, key)));
      return Object.fromEntries(checked) as Value;
    },
    parse(text: string): unknown {
      const pairs = text.startsWith('{') ? Object.entries(JSON.parse(text)) : splitPairs(text);
      return Object.fromEntries(
        pairs.map(([key, entry]) => {
          const kind = kindOf(key);
          return [key, within(`member '${key}'`, () => fromText(kind, entry))];
        }),
      );
    },
    print(value: Value): string {
      const pairs = mapMembers((kind, key) => printValue(kind, value[key]));
      const texts = pairs.map((pair) => pair.join('='));
      const isPlain = texts.every(
        (text, index) => /^[\w-]+$/.test(pairs[index]![0]) && !text.includes(','),
      );
      return isPlain ? texts.join(',') : JSON.stringify(Object.fromEntries(pairs));
    },
  };
}

function isRecord(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Runs `step`. If that throws, the message gains which item or member was at fault. */
function within<Result>(part: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const Failure = error instanceof RangeError ? RangeError : TypeError;
    throw new Failure(`${part}: ${messageOf(error)}`, { cause: error });
  }
}

/** Reads an item or member. A string is parsed, so JSON can hold a 64-bit value exactly as one. */
function fromText(kind: PropertyKind, entry: unknown): unknown {
  return typeof entry === 'string' ? parseValue(kind, entry) : entry;
}

/** Turns `5-7` into 5, 6 and 7. It gives undefined for an entry that is no range of integers. */
function expandRange(kind: PropertyKind, entry: unknown): bigint[] | undefined {
  const ends = /^\s*([-+]?\w+)-\s*([-+]?\w+)$/.exec(String(entry));
  if (!ends) return undefined;
  const end = (text: string): bigint => BigInt(parseValue(kind, text) as number | bigint);
  const first = end(ends[1]!);
  const length = Number(end(ends[2]!) - first) + 1;
  if (length < 1 || length > LONGEST_RANGE) {
    throw expected(`a rising range of at most ${LONGEST_RANGE} integers`, entry);
  }
  return Array.from({ length }, (_, index) => first + BigInt(index));
}

function splitPairs(text: string): [string, string][] {
  return (text === '' ? [] : text.split(',')).map((pair) => {
    const at = pair.indexOf('=');
    if (at < 0) throw expected('member=value', pair);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
}
