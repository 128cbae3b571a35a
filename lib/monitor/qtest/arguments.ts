import type { Address } from '../../hardware/memory/region/address';

/** The most bytes that one request may move. */
export const MAX_TRANSFER = 16 * 1024 * 1024;

/** Numbers that `Number` reads exactly and as C does. Most are, and so need no bigint. */
const SMALL_NUMBER = /^(?:0x[\da-f]{1,13}|[1-9]\d{0,14}|0)$/i;
const NUMBER = /^([+-]?)(?:0x0*([\da-f]{1,16})|0+([0-7]{0,22})|([1-9]\d{0,19}))$/i;
const MAX_NUMBER_LENGTH = 100;

/** Quotes a client's word for an error reply, cut short if it is long. */
export const quote = (word: string): string =>
  `'${word.length > 80 ? `${word.slice(0, 80)}...` : word}'`;

/** Reads a command's arguments in order. Extra ones are ignored, as in QEMU. */
export class QtestArguments {
  private position = 1;

  constructor(private readonly words: readonly string[]) {}

  get hasMore(): boolean {
    return this.position < this.words.length;
  }

  word(what: string): string {
    const word = this.words[this.position++];
    if (word === undefined) throw new Error(`The ${what} is missing`);
    return word;
  }

  /** Decimal, hexadecimal after `0x` or octal after `0`, with an optional sign. */
  integer(what: string): number | bigint {
    const word = this.word(what);
    if (SMALL_NUMBER.test(word)) return Number(word);
    const match = word.length <= MAX_NUMBER_LENGTH ? NUMBER.exec(word) : null;
    if (match) {
      const [, sign, hex, octal, decimal] = match;
      const value = BigInt(decimal ?? (hex ? `0x${hex}` : `0o0${octal}`));
      if (value < 2n ** 64n) return sign === '-' ? -value : value;
    }
    throw new Error(`The ${what} must be an integer of up to 64 bits, not ${quote(word)}`);
  }

  /** Negative numbers wrap, as in C. */
  unsigned(what: string): Address {
    const value = this.integer(what);
    return typeof value === 'number' ? value : BigInt.asUintN(64, value);
  }

  /** The low 32 bits of a value. */
  low32(): number {
    const value = this.integer('value');
    return typeof value === 'number' ? value >>> 0 : Number(BigInt.asUintN(32, value));
  }

  within(what: string, min: number, max: number): number {
    const value = this.integer(what);
    if (value >= min && value <= max) return Number(value);
    throw new Error(`The ${what} must be from ${min} to ${max}, not ${value}`);
  }

  length(min: number = 0): number {
    return this.within('length', min, MAX_TRANSFER);
  }
}
