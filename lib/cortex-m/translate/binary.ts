// The parts of WebAssembly's binary format that the translator writes.

/** Bytes in nested lists, so that joining copies nothing, and a gap can be filled in later. */
export type Code = number | readonly Code[];

export const I32 = 0x7f;
export const F64 = 0x7c;
export type ValueType = typeof I32 | typeof F64;

/** Every function takes some words and gives one, so its number of parameters is its type. */
export interface Signature {
  readonly name: string;
  readonly parameters: number;
}

export interface Definition extends Signature {
  readonly locals: readonly ValueType[];
  readonly code: Code;
}

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

export function signed(value: number): Code {
  const low = value & 0x7f;
  return value >= -0x40 && value < 0x40 ? low : [low | 0x80, signed(value >> 7)];
}

function flatten(list: readonly Code[], bytes: number[] = []): number[] {
  for (let at = 0; at < list.length; at++) {
    const code = list[at]!;
    if (typeof code === 'number') bytes.push(code);
    else flatten(code, bytes);
  }
  return bytes;
}

const vector = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => vector([...text].map((letter) => letter.charCodeAt(0)));

function sized(...code: Code[]): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

const MAGIC_AND_VERSION = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, table: 1, memory: 2 };
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const ANY_SIZE = [0, 0];
const END = 0x0b;
const TYPES = [0, 1, 2, 3, 4, 5].map((parameters) => [
  FUNCTION_TYPE,
  vector(Array<ValueType>(parameters).fill(I32)),
  vector([I32]),
]);

/**
 * A module that imports `host.memory`, `host.table` if asked, and some functions of `host`. It exports
 * each function that it defines. A call names a function by its place among the imports and definitions.
 */
export function encodeModule(
  imports: readonly Signature[],
  definitions: readonly Definition[],
  { table = false } = {},
): Uint8Array {
  const section = (id: number, items: readonly Code[]): Code => [id, sized(vector(items))];
  const fromHost = (field: string, ...kind: Code[]): Code => [name('host'), name(field), kind];
  const imported = [
    fromHost('memory', KIND.memory, ANY_SIZE),
    ...(table ? [fromHost('table', KIND.table, FUNCTION_REFERENCE, ANY_SIZE)] : []),
    ...imports.map((it) => fromHost(it.name, KIND.function, it.parameters)),
  ];
  const types = definitions.map((it) => it.parameters);
  const exported = definitions.map((it, at) => [
    name(it.name),
    KIND.function,
    unsigned(imports.length + at),
  ]);
  const bodies = definitions.map((it) =>
    sized([vector(it.locals.map((type) => [1, type])), it.code, END]),
  );
  const module = [
    MAGIC_AND_VERSION,
    section(SECTION.type, TYPES),
    section(SECTION.import, imported),
    section(SECTION.function, types),
    section(SECTION.export, exported),
    section(SECTION.code, bodies),
  ];
  return new Uint8Array(flatten(module));
}
