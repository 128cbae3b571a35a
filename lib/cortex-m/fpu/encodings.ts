import type { Encoding } from '../ir/encoding';
import { dataProcessing } from './data-processing';
import { fpEncoding } from './instruction';
import { transfers } from './transfers';

/**
 * All of FPv4-SP. The FPU answers as coprocessors 10 and 11, so these rows must come before the one
 * that faults for a coprocessor that is absent.
 */
export const fpuEncodings: readonly Encoding[] = [
  ...dataProcessing,
  ...transfers,
  // The rest, such as double-precision arithmetic, is undefined only once the FPU is enabled.
  fpEncoding(
    'Undefined floating-point instruction',
    '111- 11oo ---- ---- ---- 101- ---- ----',
    (b) => b.raise('UNDEFINSTR'),
    ({ o }) => o === 3,
  ),
];
