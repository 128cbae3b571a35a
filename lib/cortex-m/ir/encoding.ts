import type { Feature } from '../state/features';
import type { Builder } from './builder';

type Letters<Pattern extends string, Found = never> = Pattern extends `${infer First}${infer Rest}`
  ? Letters<Rest, First extends '0' | '1' | ' ' | '-' ? Found : Found | First>
  : Found;

/** The fields of an instruction, each named by its letter in the pattern. */
export type Fields<Pattern extends string> = Readonly<Record<Letters<Pattern>, number>>;

/** One row of a decoding table. Of the rows that match an instruction, the first one counts. */
export interface Encoding {
  readonly name: string;
  readonly size: 2 | 4;
  /** The fixed bits, and their values. The first halfword of a wide instruction is the high one. */
  readonly mask: number;
  readonly bits: number;
  readonly needs?: Feature;
  /** The instruction runs even where its IT block's condition fails, as BKPT does. */
  readonly unconditional?: boolean;
  /** Whether an instruction that has the fixed bits belongs to this row. */
  accepts(opcode: number): boolean;
  build(builder: Builder, opcode: number): void;
}

export interface EncodingOptions<Pattern extends string> {
  needs?: Feature;
  unconditional?: boolean;
  /** The manual's "SEE" and "UNDEFINED": such an instruction is left to the later rows. */
  unless?: (fields: Fields<Pattern>) => boolean;
}

/**
 * Makes a row from the manual's diagram. In the pattern, 0 and 1 are fixed bits, `-` is any bit,
 * and spaces are ignored. The bits that have the same letter are joined, from the left, as a field.
 *
 *     encoding('MOV (immediate) T1', '00100 ddd iiiiiiii', (b, { d, i }) => b.setRegister(d, i));
 */
export function encoding<Pattern extends string>(
  name: string,
  pattern: Pattern,
  meaning: (builder: Builder, fields: Fields<Pattern>) => void,
  { needs, unconditional, unless }: EncodingOptions<Pattern> = {},
): Encoding {
  const symbols = pattern.replaceAll(' ', '');
  if (symbols.length !== 16 && symbols.length !== 32) {
    throw new RangeError(`The pattern of ${name} has ${symbols.length} bits, not 16 or 32.`);
  }
  const fieldsOf = (opcode: number): Fields<Pattern> => {
    const fields: Record<string, number> = {};
    for (let index = 0; index < symbols.length; index++) {
      const symbol = symbols[index]!;
      const bit = (opcode >>> (symbols.length - 1 - index)) & 1;
      if (symbol > '9') fields[symbol] = ((fields[symbol] ?? 0) << 1) | bit;
    }
    return fields as Fields<Pattern>;
  };
  return {
    name,
    size: symbols.length === 16 ? 2 : 4,
    mask: parseInt(symbols.replace(/0/g, '1').replace(/[^1]/g, '0'), 2) | 0,
    bits: parseInt(symbols.replace(/[^1]/g, '0'), 2) | 0,
    needs,
    unconditional,
    accepts: (opcode) => !unless?.(fieldsOf(opcode)),
    build: (builder, opcode) => meaning(builder, fieldsOf(opcode)),
  };
}
