// The registers that a debugger sees. Unlike MRS and MSR, it needs no privilege to reach them.

import type { ProcessorRegister } from '../../../index';
import { stackWord, writeControl } from '../exceptions/special-registers';
import { IMPLEMENTED_BITS } from '../fpu/fpscr';
import type { Nvic } from '../nvic/nvic';
import { Word, readXpsr, writeXpsr } from '../state/words';

/** A register, and where it lies in the CPU's state. */
export interface DebugRegister extends ProcessorRegister {
  read(): bigint;
  write(value: bigint): void;
}

type Accessors = Pick<DebugRegister, 'bits' | 'read' | 'write'>;
type Row = readonly [name: string, accessors: Accessors, type?: string];

/** QEMU's numbers have this gap after `pc`, and some front ends rely on them. */
const XPSR_NUMBER = 25;
const EXCEPTION_BITS = 0x1ff;

/** The registers of a core that has this NVIC, in the order of their numbers. */
export function debugRegisters(words: Int32Array, nvic: Nvic): DebugRegister[] {
  const { v7, dsp, fpu } = nvic.core.features;
  const word = (index: number, mask: number = -1): Accessors =>
    narrow(
      () => words[index]!,
      (value) => (words[index] = value & mask),
    );
  const stack = (isProcess: boolean): Accessors =>
    narrow(
      () => words[stackWord(words, isProcess)]!,
      (value) => (words[stackWord(words, isProcess)] = value & ~3),
    );
  const control = narrow(
    () => words[Word.Control]!,
    (value) => writeControl(words, nvic, value),
  );
  // The exception's number is left alone, as in QEMU, since it must agree with the NVIC.
  const xpsrMask = 0xf100_0000 | (v7 ? 0x0e00_fc00 : 0) | (dsp ? 0x000f_0000 : 0);
  const xpsr = narrow(
    () => readXpsr(words),
    (value) => writeXpsr(words, (value & xpsrMask) | (readXpsr(words) & EXCEPTION_BITS)),
  );

  const core: Row[] = [
    ...Array.from({ length: 13 }, (_, index): Row => [`r${index}`, word(index)]),
    ['sp', word(Word.Sp, ~3), 'data_ptr'],
    ['lr', word(Word.Lr)],
    ['pc', word(Word.Pc, ~1), 'code_ptr'],
    ['xpsr', xpsr],
  ];
  const floating: Row[] = [
    ...Array.from({ length: 16 }, (_, n): Row => [`d${n}`, pair(words, n), 'ieee_double']),
    ['fpscr', word(Word.Fpscr, IMPLEMENTED_BITS)],
  ];
  const priorities: Row[] = [
    ['basepri', word(Word.Basepri, nvic.priorityMask)],
    ['faultmask', word(Word.Faultmask, 1)],
  ];
  const system: Row[] = [
    ['msp', stack(false), 'data_ptr'],
    ['psp', stack(true), 'data_ptr'],
    ['primask', word(Word.Primask, 1)],
    ...(v7 ? priorities : []),
    ['control', control],
  ];
  return Object.entries({ 'm-profile': core, vfp: fpu ? floating : [], 'm-system': system })
    .flatMap(([feature, rows]) => rows.map((row) => ({ feature, row })))
    .map(({ feature, row: [name, accessors, type] }, index) => ({
      name,
      number: index <= Word.Pc ? index : XPSR_NUMBER + index - (Word.Pc + 1),
      feature: `org.gnu.gdb.arm.${feature}`,
      type,
      ...accessors,
    }));
}

function narrow(read: () => number, write: (value: number) => unknown): Accessors {
  return {
    bits: 32,
    read: () => BigInt(read() >>> 0),
    write: (value) => void write(Number(BigInt.asIntN(32, value))),
  };
}

/** Two single-precision registers as one double. GDB derives `s0` to `s31` from these. */
function pair(words: Int32Array, index: number): Accessors {
  const low = Word.S0 + 2 * index;
  return {
    bits: 64,
    read: () => (BigInt(words[low + 1]! >>> 0) << 32n) | BigInt(words[low]! >>> 0),
    write(value): void {
      words[low] = Number(BigInt.asIntN(32, value));
      words[low + 1] = Number(BigInt.asIntN(32, value >> 32n));
    },
  };
}
