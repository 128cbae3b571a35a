// Seeded cases for the FPU. The patterns are written apart from the decoder's, from the manual.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { SCRATCH, type Case } from '../differential/image';
import { Random, halfwords } from '../differential/random';
import type { Result } from '../differential/results';

const INEXACT = 1 << 4;

const COMPUTING = [
  '1110 1110 0-0- ---- ---- 1010 ---0 ----', // VMLA, VMLS, VNMLA, VNMLS
  '1110 1110 0-10 ---- ---- 1010 ---0 ----', // VMUL, VNMUL
  '1110 1110 0-11 ---- ---- 1010 ---0 ----', // VADD, VSUB
  '1110 1110 1-00 ---- ---- 1010 -0-0 ----', // VDIV
  '1110 1110 1-01 ---- ---- 1010 ---0 ----', // VFNMA, VFNMS
  '1110 1110 1-10 ---- ---- 1010 ---0 ----', // VFMA, VFMS
  '1110 1110 1-11 ---- ---- 1010 0000 ----', // VMOV (immediate)
  '1110 1110 1-11 000- ---- 1010 -1-0 ----', // VMOV, VABS, VNEG, VSQRT
  '1110 1110 1-11 001- ---- 1010 -1-0 ----', // VCVTB, VCVTT
  '1110 1110 1-11 0100 ---- 1010 -1-0 ----', // VCMP
  '1110 1110 1-11 0101 ---- 1010 -100 0000', // VCMP with zero
  '1110 1110 1-11 1000 ---- 1010 -1-0 ----', // VCVT from an integer
  '1110 1110 1-11 110- ---- 1010 -1-0 ----', // VCVT and VCVTR to an integer
  '1110 1110 1-11 1-1- ---- 1010 11-0 ----', // VCVT, 32-bit fixed point
  '1110 1110 1-11 1-1- ---- 1010 01-0 0---', // VCVT, 16-bit fixed point
];

/** These use r0 to r7. */
const MOVES = [
  '1110 1110 000- ---- 0--- 1010 -001 0000',
  '1110 1110 00-- ---- 0--- 1011 0001 0000',
  '1110 1100 010- 00-- 01-- 101- 0001 ----',
  '1110 1100 010- 01-- 00-- 1010 0011 0---',
  '1110 1110 111- 0001 0--- 1010 0001 0000', // VMRS, VMSR
  '1110 1110 1111 0001 1111 1010 0001 0000', // VMRS to the flags
];

/** These use r8 to r11, SP and PC, and stay in the scratch memory. */
const ACCESSES = [
  '1110 1101 --0- 10-- ---- 1010 0000 0---',
  '1110 1101 -00- 10-- ---- 1011 0000 0---',
  '1110 1101 1001 1111 ---- 101- 0000 0000', // From the UDFs after the code.
  '1110 1100 1--- 10-- ---- 101- 0000 ----',
  '1110 1101 0-1- 10-- ---- 101- 0000 ----',
  '1110 1101 0-10 1101 ---- 101- 0000 ----', // VPUSH
  '1110 1100 1-11 1101 ---- 101- 0000 0---', // VPOP
];

/** Double precision, the additions of FPv5, and other gaps. None of them is unpredictable. */
const UNDEFINED = [
  '1110 1110 ---- ---- ---- 1011 ---0 ----',
  '1110 1110 1-00 ---- ---- 1010 -1-0 ----',
  '1110 1110 1-11 011- ---- 1010 -1-0 ----',
  '1111 1110 ---- ---- ---- 101- ---- ----',
  '1110 1101 -10- 10-- ---- 1011 0000 0---',
  '1110 1101 1-1- 10-- ---- 101- 0000 ----',
];

/** Exponents at which results underflow, overflow, or leave the range of a half or an integer. */
const EXPONENTS = [0, 1, 24, 63, 103, 112, 127, 127, 127, 142, 150, 158, 191, 254, 255];

/** A single with one of these exponents, whose fraction often has few bits set, or few clear. */
function single(random: Random, exponents: number[]) {
  if (random.oneIn(8)) return random.operand();
  if (random.oneIn(12)) return random.pick([0, 0x7f80_0000]) + random.below(2) * 2 ** 31;
  const bit = () => 1 << random.below(23);
  const few = random.pick([0, 1, bit(), bit() | bit(), 1 << 11, 1 << 12, random.word() << 12]);
  const fraction = random.pick([few, few, ~few, random.word()]) & 0x7f_ffff;
  const exponent = Math.min(255, Math.max(0, random.pick(exponents) + random.below(3) - 1));
  return ((random.below(2) << 31) | (exponent << 23) | fraction) >>> 0;
}

/** Half of the cases are in the mode of the fast paths, with or without flush-to-zero. */
function fpscr(random: Random) {
  const modes = random.word() & 0xf7c0_0000;
  if (random.oneIn(2)) return ((modes & ~0xc0_0000) | INEXACT) >>> 0;
  return (modes | (random.oneIn(4) ? random.word() & 0x9f : 0)) >>> 0;
}

/**
 * `vmov s0, s0` and a branch to the next instruction. The translator leaves the first use of the FPU
 * to the interpreter, which then goes on as far as a branch.
 */
export const OPENING = [0xeeb0, 0x0a40, 0xe7ff];

/** Runs `body` so often that the translator makes it call the exact functions itself, if it must. */
const loop = (body: number[]) => [
  ...[0xf04f, 0x0c28], // mov r12, #40
  ...body,
  ...[0xf1bc, 0x0c01, 0xd100 | ((-body.length - 4) & 0xff)], // subs r12, #1; bne body
];

function caseOf(random: Random, code: number[]): Case {
  const it = random.case(code);
  for (let n = 8; n < 12; n++) it.registers[n] = SCRATCH + 0x40 + 4 * random.below(16);
  if (random.oneIn(8)) it.registers[8] += random.below(4);
  const exponents = [127, random.pick(EXPONENTS), random.pick(EXPONENTS)].slice(random.below(3));
  const registers = Array.from({ length: 32 }, () => single(random, exponents));
  const isFpuEnabled = !random.oneIn(50);
  if (!isFpuEnabled) return it;
  return { ...it, code: [...OPENING, ...code], float: { fpscr: fpscr(random), registers } };
}

/** Single instructions, whose flags nothing hides, and sequences, IT blocks and loops. */
export function floatCases(seed: number, count: number): Case[] {
  const random = new Random(seed);
  const some = (length: number, patterns: string[]) =>
    Array.from({ length }, () => halfwords(random.instruction(random.pick(patterns)))).flat();
  const ifThenElse = () => 0xbf0c | (random.below(7) << 5);
  const kinds = [
    () => some(1, COMPUTING),
    () => some(1, COMPUTING),
    () => some(3, COMPUTING),
    () => some(12, COMPUTING),
    () => some(8, [...COMPUTING, ...MOVES]),
    () => [...some(2, MOVES), ...some(1, [...ACCESSES, ...ACCESSES, ...UNDEFINED])],
    () => [ifThenElse(), ...some(3, [...COMPUTING, ...MOVES, ...ACCESSES.slice(0, 2)])],
    () => loop(some(4, [...COMPUTING, ...MOVES])),
  ];
  return Array.from({ length: count }, () => caseOf(random, random.pick(kinds)()));
}

/** The cases whose results on QEMU are in `recording.txt`, as a checksum for each. */
export const recordedCases = () => floatCases(1, 400);
export const RECORDING = join(__dirname, 'recording.txt');

export const checksumOf = (result: Result) =>
  createHash('sha256').update(result).digest('hex').slice(0, 8);
