/** Random choices that the same seed repeats. */
export class Random {
  constructor(private state: number) {}

  /** Any 32 bits. They are a hash of a counter, so that neighbouring seeds give unrelated runs. */
  word(): number {
    this.state = (this.state + 0x9e37_79b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x85eb_ca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2_ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  }

  below(limit: number): number {
    return this.word() % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** A word that is often small, one bit or all ones, since those make a device do something. */
  value(): number {
    const word = this.word();
    return this.pick([word, word, word & 0x7, word & 0xf, word & 0xff, 2 ** (word & 31), -1 >>> 0]);
  }
}
