import type { Case } from './image';

/** Values at which carries, overflows, saturation and shifts change their behaviour. */
const EDGES = [0, 1, 2, 8, 16, 31, 32, 33, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff];

/** A seeded source of numbers, whose sequence never changes, since recordings depend on it. */
export class Random {
  constructor(private state: number) {}

  /** Any 32 bits. */
  word() {
    let mixed = (this.state = (this.state + 0x9e37_79b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85eb_ca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }

  below(limit: number) {
    return this.word() % limit;
  }

  oneIn(count: number) {
    return this.below(count) === 0;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** A word that is often at an edge: as a whole, in each half, or in each byte. */
  operand() {
    const edge = () => this.pick(EDGES);
    const byte = () => this.pick([0, 1, 0x7f, 0x80, 0xff]);
    const kinds = [
      () => this.word(),
      () => this.word(),
      () => this.word() >> this.below(32),
      edge,
      () => ~edge(),
      () => (1 << this.below(32)) - this.below(2),
      () => this.pick([0x7fff_ffff, 0x8000_0000, -1]),
      () => (edge() << 16) | edge(),
      () => (byte() << 24) | (byte() << 16) | (byte() << 8) | byte(),
    ];
    return this.pick(kinds)() >>> 0;
  }

  /** Fills every place of a pattern such as `0100 0000 00mm mddd` that is not 0 or 1. */
  instruction(pattern: string) {
    const bits = [...pattern.replace(/\s/g, '')];
    return parseInt(bits.map((bit) => ('01'.includes(bit) ? bit : this.below(2))).join(''), 2);
  }

  /** A case that runs `code` on random registers and flags. */
  case(code: number[]): Case {
    const registers = Array.from({ length: 15 }, () => this.operand());
    return { code, registers, flags: this.word() & 0xf80f_0000 };
  }
}

/** The halfwords of an instruction. One of 32 bits has its first halfword in the upper half. */
export const halfwords = (instruction: number) =>
  instruction >>> 16 ? [instruction >>> 16, instruction & 0xffff] : [instruction];
