// The lasting bits of a flash's status register, and the addresses that they protect. Winbond's second
// status register is bits 8 to 15.
import { KIB, type SpiFlashFamily } from './flash-commands';

/** BP0 to BP2, which say how much is protected. */
const BLOCK_PROTECT = 0b111 << 2;
/** TB: the protected bytes are at the bottom of the chip, and not at the top. */
const BOTTOM = 1 << 5;
/** Micron's fourth block protect bit. */
const BP3 = 1 << 6;
/** Winbond's SEC: protection counts in sectors of 4 KiB. */
const SECTORS = 1 << 6;
/** SRWD: the status register cannot be written while WP# is low. */
export const STATUS_LOCK = 1 << 7;
const QUAD_ENABLE = 1 << 9;
/** Winbond's CMP: all but the chosen bytes are protected. */
const COMPLEMENT = 1 << 14;

export const WRITABLE_STATUS: Readonly<Record<SpiFlashFamily, number>> = {
  m25p: BLOCK_PROTECT | STATUS_LOCK,
  n25q: BLOCK_PROTECT | BOTTOM | BP3 | STATUS_LOCK,
  w25q: BLOCK_PROTECT | BOTTOM | SECTORS | STATUS_LOCK | QUAD_ENABLE | COMPLEMENT,
};

/** The first protected address, and the address after the last. */
export function protectedRange(
  family: SpiFlashFamily,
  size: number,
  status: number,
): [start: number, end: number] {
  const length = Math.min(chosenLength(family, size, status), size);
  if (status & COMPLEMENT) return status & BOTTOM ? [length, size] : [0, size - length];
  return status & BOTTOM ? [0, length] : [size - length, size];
}

/** Each step of the block protect bits doubles the length. */
function chosenLength(family: SpiFlashFamily, size: number, status: number): number {
  const steps = ((status & BLOCK_PROTECT) >> 2) + (family === 'n25q' && status & BP3 ? 8 : 0);
  if (steps === 0) return 0;
  const factor = 2 ** (steps - 1);
  if (family === 'n25q') return 64 * KIB * factor;
  if (steps === 7) return size;
  if (status & SECTORS) return Math.min(4 * KIB * factor, 32 * KIB);
  return Math.max(64 * KIB, size / 64) * factor;
}
