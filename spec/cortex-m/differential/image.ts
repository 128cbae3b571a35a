// Packs many cases into one raw image, which needs no compiler: driver.S explains how they run.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const CORES = ['cortex-m0', 'cortex-m3', 'cortex-m4'] as const;
export type Core = (typeof CORES)[number];

/** The 256 bytes of RAM that a case may use. They hold its stack too. */
export const SCRATCH = 0x2000_0800;
export const STACK_TOP = SCRATCH + 0xc0;
/** Where the code of the first case is. */
const CODE = 0x1_0000;
/** The word that tells the driver where its list of copies is. */
const COPIES = 0x3fc;
const STATE_ADDRESS = 0x2000_0900;
const FEATURES = 0x2000_0c08;
const [CPACR, FPCCR, CCR, MPU_CTRL, MPU_RBAR] = [0xed88, 0xef34, 0xed14, 0xed94, 0xed9c].map(
  (offset) => 0xe000_0000 + offset,
);
export const UDF = 0xde00;

export interface Case {
  /** Halfwords, which run in Thread mode from an aligned address. A `UDF` is put after them. */
  code: number[];
  /** r0 to r12, SP and LR. SP is always `STACK_TOP`. */
  registers: number[];
  /** The flags of the xPSR. */
  flags: number;
  /** The FPSCR and s0 to s31, on the Cortex-M4. Without them, the FPU is disabled. */
  float?: { fpscr: number; registers: number[] };
  /** Bits to set in the CCR, on ARMv7-M. */
  ccr?: number;
  /** Runs unprivileged, with an MPU that allows only this code and the scratch memory. */
  sandboxed?: boolean;
}

const range = (prefix: string, from: number, to: number) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${prefix}${from + index}`);

const STATE = [
  ...['r0', 'r1', 'r2', 'r3', 'r12', 'lr', 'pc', 'xpsr', ...range('r', 4, 11)],
  ...['sp', 'control', 'exception', 'primask', 'basepri', 'cfsr', 'hfsr', 'mmfar', 'bfar'],
  ...['fpscr', ...range('s', 0, 31)],
];
/** The names of the words in a result. `sp` is the address of the exception frame. */
export const RESULT = [...range('', 0, 63).map((index) => `scratch[${index}]`), ...STATE];

const SCRATCH_WORDS = Array.from({ length: 64 }, (_, index) =>
  Math.imul(index + 1, 0x9e37_79b1 ^ (index << 7)),
);

/** The MPU's regions, for code of `2 ** order` bytes. */
const sandbox = (address: number, order: number) => [
  ...[address | 0x10, 0x0600_0001 | ((order - 1) << 1)],
  ...[SCRATCH | 0x11, 0x1300_000f],
];

class Packer {
  readonly words: number[] = [];
  private readonly shared = new Map<string, number>();
  readonly copies: number[] = [];

  get address() {
    return CODE + this.words.length * 4;
  }

  code(halfwords: number[], alignment: number) {
    while (this.address % alignment) this.words.push(UDF * 0x1_0001);
    const { address } = this;
    const length = Math.ceil((halfwords.length * 2 + 8) / alignment) * (alignment / 2);
    for (let index = 0; index < length; index += 2) {
      this.words.push((halfwords[index] ?? UDF) | ((halfwords[index + 1] ?? UDF) << 16));
    }
    return address;
  }

  copy(destination: number, words: number[]) {
    const key = words.join();
    if (!this.shared.has(key)) {
      this.shared.set(key, this.address);
      this.words.push(...words);
    }
    this.copies.push(destination, this.shared.get(key), words.length);
  }
}

function pack(packer: Packer, core: Core, it: Case) {
  const { code, registers: r, flags, float, ccr = 0, sandboxed } = it;
  const order = sandboxed ? Math.max(5, Math.ceil(Math.log2(code.length * 2 + 8))) : 2;
  const pc = packer.code(code, 2 ** order);
  const isV7 = core !== 'cortex-m0';
  packer.copy(FEATURES, [(isV7 ? 1 : 0) | (float ? 2 : 0)]);
  packer.copy(SCRATCH, [...SCRATCH_WORDS, ...STATE.map(() => 0)]);
  packer.copy(STACK_TOP - 32, [...r.slice(0, 4), r[12], r[14], pc, flags | (1 << 24)]);
  packer.copy(STATE_ADDRESS + 32, [...r.slice(4, 12), STACK_TOP - 32, sandboxed ? 1 : 0]);
  if (isV7) {
    packer.copy(CCR, [0x200 | ccr]);
    if (sandboxed) packer.copy(MPU_RBAR, sandbox(pc, order));
    packer.copy(MPU_CTRL, [sandboxed ? 5 : 0]);
  }
  if (core === 'cortex-m4') {
    packer.copy(CPACR, [float ? 0xf0_0000 : 0]);
    packer.copy(FPCCR, [0]);
  }
  if (float) packer.copy(STATE_ADDRESS + 100, [float.fpscr, ...float.registers]);
  packer.copies.push(0, 0, 0);
}

/** A raw image for address 0, of four megabytes at the most. */
export function imageOf(core: Core, cases: Case[]): Uint8Array {
  const packer = new Packer();
  for (const it of cases) pack(packer, core, it);
  const list = packer.address;
  const words = Uint32Array.from([...packer.words, ...packer.copies, 1, 0, 0]);
  const image = Buffer.alloc(CODE + words.byteLength, UDF >> 8);
  image.set(readFileSync(join(__dirname, 'driver.bin')));
  image.writeUInt32LE(list, COPIES);
  image.set(new Uint8Array(words.buffer), CODE);
  if (image.length > 0x40_0000) throw new Error('These cases do not fit in one image.');
  return image;
}
