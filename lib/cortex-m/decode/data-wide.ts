// The 32-bit data-processing instructions.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import { Word } from '../state/words';
import { ADC, ADD, AND, BIC, EOR, MOV, MVN, ORN, ORR, RSB, SBC, SUB, type Alu } from './alu';
import {
  V7,
  baseRegister,
  expandImmediate,
  shiftByImmediate,
  shiftByRegister,
  type Nibble,
  type Shifted,
} from './operands';

/** The fields `op`, `S`, `Rn` and `Rd`, of which an alias such as TST or MOV fixes some. */
type Form = [op: Nibble, s: 's' | '1', n: 'nnnn' | '1111', d: 'dddd' | '1111'];

/** A field that the row fixes is missing: Rn is then unused, S is 1, and Rd is not written. */
function run(
  b: Builder,
  alu: Alu,
  fields: Partial<Record<string, number>>,
  operand: Shifted,
): void {
  const { n = Word.Pc, s = 1, d } = fields;
  if (alu === MOV && s === 1 && d === Word.Pc) return b.raise('UNDEFINSTR');
  const result = alu(b, n, operand, s === 1);
  if (d !== undefined) b.setRegister(d, result);
}

/** ADDW and SUBW. With r15 as Rn they are ADR, which may exchange if it writes the PC. */
function addWide(b: Builder, d: number, n: number, imm12: number): void {
  const result = baseRegister(b, n).add(imm12);
  if (n === Word.Pc && d === Word.Pc) b.branchExchange(result, false);
  else b.setRegister(d, result);
}

/** The two encodings of an operation: with a modified immediate, and with a shifted register. */
function operation(name: string, alu: Alu, [op, s, n, d]: Form): Encoding[] {
  return [
    encoding(
      `${name}.W (immediate)`,
      `11110 i 0 ${op} ${s} ${n} 0 iii ${d} iiiiiiii`,
      (b, fields) => run(b, alu, fields, expandImmediate(fields.i)),
      V7,
    ),
    encoding(
      `${name}.W (register)`,
      `11101 01 ${op} ${s} ${n} 0 iii ${d} ii tt mmmm`,
      (b, fields) =>
        run(b, alu, fields, shiftByImmediate(b, b.register(fields.m), fields.t, fields.i)),
      V7,
    ),
  ];
}

export const wideDataProcessing: readonly Encoding[] = [
  ...operation('TST', AND, ['0000', '1', 'nnnn', '1111']),
  ...operation('AND', AND, ['0000', 's', 'nnnn', 'dddd']),
  ...operation('BIC', BIC, ['0001', 's', 'nnnn', 'dddd']),
  // With a shifted register, this is also LSL, LSR, ASR and ROR by an immediate, and RRX.
  ...operation('MOV', MOV, ['0010', 's', '1111', 'dddd']),
  ...operation('ORR', ORR, ['0010', 's', 'nnnn', 'dddd']),
  ...operation('MVN', MVN, ['0011', 's', '1111', 'dddd']),
  ...operation('ORN', ORN, ['0011', 's', 'nnnn', 'dddd']),
  ...operation('TEQ', EOR, ['0100', '1', 'nnnn', '1111']),
  ...operation('EOR', EOR, ['0100', 's', 'nnnn', 'dddd']),
  ...operation('CMN', ADD, ['1000', '1', 'nnnn', '1111']),
  ...operation('ADD', ADD, ['1000', 's', 'nnnn', 'dddd']),
  ...operation('ADC', ADC, ['1010', 's', 'nnnn', 'dddd']),
  ...operation('SBC', SBC, ['1011', 's', 'nnnn', 'dddd']),
  ...operation('CMP', SUB, ['1101', '1', 'nnnn', '1111']),
  ...operation('SUB', SUB, ['1101', 's', 'nnnn', 'dddd']),
  ...operation('RSB', RSB, ['1110', 's', 'nnnn', 'dddd']),

  encoding(
    'LSL, LSR, ASR, ROR (register) T2',
    '11111 010 0 tt s nnnn 1111 dddd 0000 mmmm',
    (b, { t, s, n, d, m }) => run(b, MOV, { s, d }, shiftByRegister(b, n, t, m)),
    V7,
  ),

  encoding(
    'ADD (immediate) T4',
    '11110 i 10 0000 nnnn 0 iii dddd iiiiiiii',
    (b, { i, n, d }) => addWide(b, d, n, i),
    V7,
  ),
  encoding(
    'SUB (immediate) T4',
    '11110 i 10 1010 nnnn 0 iii dddd iiiiiiii',
    (b, { i, n, d }) => addWide(b, d, n, -i),
    V7,
  ),
  encoding(
    'MOV (immediate) T3',
    '11110 i 10 0100 hhhh 0 iii dddd iiiiiiii',
    (b, { h, i, d }) => b.setRegister(d, (h << 12) | i),
    V7,
  ),
  encoding(
    'MOVT',
    '11110 i 10 1100 hhhh 0 iii dddd iiiiiiii',
    (b, { h, i, d }) =>
      b.setRegister(
        d,
        b
          .register(d)
          .bits(15, 0)
          .or((h << 28) | (i << 16)),
      ),
    V7,
  ),
];
