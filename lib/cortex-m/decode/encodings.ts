import { encoding, type Encoding } from '../ir/encoding';
import { bitOperations } from './bits';
import { branches } from './branch';
import { narrowDataProcessing } from './data-narrow';
import { wideDataProcessing } from './data-wide';
import { exclusive } from './exclusive';
import { loadAndStore } from './load-store';
import { loadAndStoreMultiple } from './load-store-multiple';
import { multiplyAndDivide } from './multiply';
import { V7 } from './operands';
import { parallel } from './parallel';
import { saturating } from './saturating';
import { system } from './system';

/**
 * All of ARMv6-M, ARMv7-M and ARMv7E-M but the FPU, whose rows must come before these. An
 * instruction that has no row is undefined. One that the manual calls unpredictable does what it
 * does on QEMU, which mostly is to run as its fields say.
 */
export const integerEncodings: readonly Encoding[] = [
  ...narrowDataProcessing,
  ...wideDataProcessing,
  ...bitOperations,
  ...saturating,
  ...parallel,
  ...multiplyAndDivide,
  ...loadAndStore,
  ...loadAndStoreMultiple,
  ...exclusive,
  ...branches,
  ...system,
  encoding('An absent coprocessor', '111- 11oo -------- ----------------', (b) => b.raise('NOCP'), {
    ...V7,
    unless: ({ o }) => o === 3,
  }),
];
