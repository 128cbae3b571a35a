// Draws instructions from the decoding tables, and tells what they may do.
import { integerEncodings } from '../../../lib/cortex-m/decode/encodings';
import { Decoder, sizeOf } from '../../../lib/cortex-m/ir/decoder';
import type { Encoding } from '../../../lib/cortex-m/ir/encoding';
import type { Statement } from '../../../lib/cortex-m/ir/statements';
import type { Features } from '../../../lib/cortex-m/state/features';
import type { Core } from './image';
import type { Random } from './random';

export const FEATURES: Record<Core, Features> = {
  'cortex-m0': { v7: false, dsp: false, fpu: false },
  'cortex-m3': { v7: true, dsp: false, fpu: false },
  'cortex-m4': { v7: true, dsp: true, fpu: true },
};

const flatten = (statements: readonly Statement[]): Statement[] =>
  statements.flatMap((it) =>
    it.kind === 'if' ? [...flatten(it.then), ...flatten(it.otherwise)] : [it],
  );

const sizeOfOpcode = (opcode: number) => (opcode >>> 16 ? 4 : 2);

/** The instructions of one core. */
export class InstructionSet {
  readonly rows: Encoding[];
  readonly features: Features;
  private readonly decoder: Decoder;

  constructor(core: Core) {
    this.features = FEATURES[core];
    this.rows = integerEncodings.filter(({ needs }) => !needs || this.features[needs]);
    this.decoder = new Decoder(integerEncodings, this.features);
  }

  rowOf(opcode: number) {
    return this.decoder.find(opcode | 0, sizeOfOpcode(opcode));
  }

  /** All that an instruction may do, if it is at address 0x100. */
  statementsOf(opcode: number) {
    return flatten(this.decoder.decode(0x100, opcode | 0, sizeOfOpcode(opcode), 0).statements);
  }
}

/** Splits halfwords into instructions. */
export function opcodesIn(code: number[]) {
  const opcodes = [];
  for (let index = 0; index < code.length; index++) {
    const first = code[index];
    opcodes.push(sizeOf(first) === 2 ? first : first * 0x1_0000 + code[++index]);
  }
  return opcodes;
}

/** Any instruction with the fixed bits of a row. Its nibbles are often 0, SP or PC. */
export function draw(random: Random, { mask, bits, size }: Encoding) {
  let free = random.word();
  for (let shift = 0; shift < 32; shift += 4) {
    if (!random.oneIn(6)) continue;
    free = (free & ~(15 << shift)) | (random.pick([0, 0, 13, 15, 15]) << shift);
  }
  return (((free & ~mask) | bits) >>> 0) % 2 ** (size * 8);
}

/** Calls `make` until it gives something that `accept` does. */
export function until<T>(make: () => T, accept: (made: T) => unknown): T {
  for (let tries = 0; tries < 10_000; tries++) {
    const made = make();
    if (accept(made)) return made;
  }
  throw new Error('Nothing acceptable was drawn.');
}
