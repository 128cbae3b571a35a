import type { Features } from '../state/features';
import { Builder } from './builder';
import type { Encoding } from './encoding';
import type { Instruction } from './statements';

/** The size of the instruction that starts with this halfword. */
export const sizeOf = (halfword: number): 2 | 4 => (halfword >= 0xe800 ? 4 : 2);

/** Turns the instructions of one core into IR. */
export class Decoder {
  private readonly rows: readonly Encoding[];
  /** The rows that can match, by the first byte of an instruction. */
  private readonly candidates: (Encoding[] | undefined)[] = [];

  constructor(
    encodings: readonly Encoding[],
    private readonly features: Features,
  ) {
    this.rows = encodings.filter(({ needs }) => needs === undefined || features[needs]);
  }

  /** The row of an instruction, if it has one. A wide one has its first halfword on top. */
  find(opcode: number, size: 2 | 4): Encoding | undefined {
    const shift = size * 8 - 8;
    const top = opcode >>> shift;
    const rows = (this.candidates[top] ??= this.rows.filter(
      (row) => row.size === size && ((row.bits ^ opcode) & row.mask) >>> shift === 0,
    ));
    return rows.find((row) => (opcode & row.mask) === row.bits && row.accepts(opcode));
  }

  decode(address: number, opcode: number, size: 2 | 4, itState: number): Instruction {
    const row = this.find(opcode, size);
    const b = new Builder(this.features, address, size, itState);
    const passed = b.inItBlock && !row?.unconditional ? b.condition(itState >> 4) : 1;
    b.when(passed, () => (row ? row.build(b, opcode) : b.raise('UNDEFINSTR')));
    return b.finish();
  }
}
