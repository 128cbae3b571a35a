const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

function fromBits(bits: number): number {
  singleBits[0] = bits;
  return single[0]!;
}

function toBits(value: number): number {
  single[0] = value;
  return singleBits[0]!;
}

function mulHighUnsigned(a: number, b: number): number {
  const low = (a >>> 16) * (b & 0xffff) + (((a & 0xffff) * (b & 0xffff)) >>> 16);
  const middle = (a & 0xffff) * (b >>> 16) + (low & 0xffff);
  return ((a >>> 16) * (b >>> 16) + (low >>> 16) + (middle >>> 16)) | 0;
}

/**
 * The meaning of each operation of the IR. Words are signed 32-bit numbers, and comparisons give 0
 * or 1. Shifts take their count modulo 32. Which NaN a float operation gives is not defined.
 */
export const operations = {
  add: (a, b) => (a + b) | 0,
  sub: (a, b) => (a - b) | 0,
  mul: (a, b) => Math.imul(a, b),
  mulHighUnsigned,
  mulHighSigned: (a, b) => (mulHighUnsigned(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0)) | 0,
  // As on the CPU, a division by zero gives 0, and -2^31 / -1 gives -2^31.
  divSigned: (a, b) => (a / b) | 0,
  divUnsigned: (a, b) => ((a >>> 0) / (b >>> 0)) | 0,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shl: (a, b) => a << b,
  lsr: (a, b) => (a >>> b) | 0,
  asr: (a, b) => a >> b,
  ror: (a, b) => (a >>> b) | (a << -b),
  clz: (a) => Math.clz32(a),
  eq: (a, b) => (a === b ? 1 : 0),
  ne: (a, b) => (a === b ? 0 : 1),
  lt: (a, b) => (a < b ? 1 : 0),
  ge: (a, b) => (a < b ? 0 : 1),
  ltUnsigned: (a, b) => (a >>> 0 < b >>> 0 ? 1 : 0),
  geUnsigned: (a, b) => (a >>> 0 < b >>> 0 ? 0 : 1),
  select: (a, b, c) => (a === 0 ? c : b),

  // These take and give the bits of single-precision numbers, and round to nearest.
  f32Add: (a, b) => toBits(fromBits(a) + fromBits(b)),
  f32Sub: (a, b) => toBits(fromBits(a) - fromBits(b)),
  f32Mul: (a, b) => toBits(fromBits(a) * fromBits(b)),
  f32Div: (a, b) => toBits(fromBits(a) / fromBits(b)),
  f32Sqrt: (a) => toBits(Math.sqrt(fromBits(a))),

  // These give doubles.
  f64FromF32: fromBits,
  f64FromSigned: (a) => a,
  f64FromUnsigned: (a) => a >>> 0,
  f64Add: (a, b) => a + b,
  f64Sub: (a, b) => a - b,
  f64Mul: (a, b) => a * b,
  f64Div: (a, b) => a / b,
  f64Abs: (a) => Math.abs(a),

  // These take doubles and give words. The integers are truncated and saturated, and NaN gives 0.
  f64ToF32: toBits,
  f64ToSigned: (a) => Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, a)) | 0,
  f64ToUnsigned: (a) => Math.max(0, Math.min(2 ** 32 - 1, a)) | 0,
  f64Eq: (a, b) => (a === b ? 1 : 0),
  f64Lt: (a, b) => (a < b ? 1 : 0),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Operation = keyof typeof operations;
