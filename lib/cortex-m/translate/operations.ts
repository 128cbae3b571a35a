// Each operation of the IR in WebAssembly. An operand is a local or a constant, so it may be repeated.
import type { Operation } from '../ir/operations';
import { add, and, binary, constant, eq, isZero, lsr, lt, ne, or } from './assembler';
import { ror, select, shl, sub, unary } from './assembler';
import type { Code } from './binary';

const [ZERO, ONE] = [constant(0), constant(1)];
const SATURATING = 0xfc;
const I64 = { fromSigned: 0xac, fromUnsigned: 0xad, mul: 0x7e, const: 0x42, lsr: 0x88, wrap: 0xa7 };

const fromBits = unary(0xbe);
const toBits = unary(0xbc);
const promote = unary(0xbb);
const demote = unary(0xb6);
const divSigned = binary(0x6d);
const divUnsigned = binary(0x6e);

const single =
  (opcode: number) =>
  (a: Code, b: Code): Code =>
    toBits([fromBits(a), fromBits(b), opcode]);

const mulHigh =
  (extend: number) =>
  (a: Code, b: Code): Code => [a, extend, b, extend, I64.mul, I64.const, 32, I64.lsr, I64.wrap];

export const OPERATIONS: Record<Operation, (a: Code, b: Code, c: Code) => Code> = {
  add,
  sub,
  mul: binary(0x6c),
  mulHighUnsigned: mulHigh(I64.fromUnsigned),
  mulHighSigned: mulHigh(I64.fromSigned),
  // WebAssembly traps on a divisor of 0, and may on -1. For both, the product is the CPU's quotient.
  divSigned: (a, b) => {
    const traps = isZero(lsr(add(b, ONE), ONE));
    return select(traps, OPERATIONS.mul(a, b, ZERO), divSigned(a, select(traps, ONE, b)));
  },
  divUnsigned: (a, b) => select(b, divUnsigned(a, select(b, b, ONE)), ZERO),
  and,
  or,
  xor: binary(0x73),
  shl,
  lsr,
  asr: binary(0x75),
  ror,
  clz: unary(0x67),
  eq,
  ne,
  lt,
  ge: binary(0x4e),
  ltUnsigned: binary(0x49),
  geUnsigned: binary(0x4f),
  select,

  f32Add: single(0x92),
  f32Sub: single(0x93),
  f32Mul: single(0x94),
  f32Div: single(0x95),
  f32Sqrt: (a) => toBits([fromBits(a), 0x91]),

  f64FromF32: (a) => promote(fromBits(a)),
  f64FromSigned: unary(0xb7),
  f64FromUnsigned: unary(0xb8),
  f64Add: binary(0xa0),
  f64Sub: binary(0xa1),
  f64Mul: binary(0xa2),
  f64Div: binary(0xa3),
  f64Abs: unary(0x99),

  f64ToF32: (a) => toBits(demote(a)),
  f64ToSigned: unary([SATURATING, 2]),
  f64ToUnsigned: unary([SATURATING, 3]),
  f64Eq: binary(0x61),
  f64Lt: binary(0x63),
};

/** Whether the constants among an operation's operands are doubles. */
export const takesDoubles = (operation: Operation): boolean =>
  operation.startsWith('f64') && !operation.startsWith('f64From');
