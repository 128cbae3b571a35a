// The 16-bit data-processing instructions. Most set the flags only outside an IT block.
import type { Builder } from '../ir/builder';
import { encoding, type Encoding } from '../ir/encoding';
import { Word } from '../state/words';
import { ADC, ADD, AND, BIC, EOR, MOV, MVN, ORR, RSB, SBC, SUB, type Alu } from './alu';
import {
  ASR,
  LSL,
  LSR,
  ROR,
  shiftByImmediate,
  shiftByRegister,
  type Nibble,
  type Shifted,
} from './operands';

function write(b: Builder, alu: Alu, d: number, n: number, operand: Shifted): void {
  b.setRegister(d, alu(b, n, operand, !b.inItBlock));
}

const shiftImmediate = (name: string, op: '00' | '01' | '10', type: number): Encoding =>
  encoding(name, `000 ${op} iiiii mmm ddd`, (b, { i, m, d }) =>
    write(b, MOV, d, d, shiftByImmediate(b, b.register(m), type, i)),
  );

const threeRegisters = (name: string, op: '0' | '1', alu: Alu): Encoding =>
  encoding(name, `000110 ${op} mmm nnn ddd`, (b, { m, n, d }) =>
    write(b, alu, d, n, { value: b.register(m) }),
  );

const immediate3 = (name: string, op: '0' | '1', alu: Alu): Encoding =>
  encoding(name, `000111 ${op} iii nnn ddd`, (b, { i, n, d }) => write(b, alu, d, n, { value: i }));

const immediate8 = (name: string, op: '00' | '10' | '11', alu: Alu): Encoding =>
  encoding(name, `001 ${op} ddd iiiiiiii`, (b, { d, i }) => write(b, alu, d, d, { value: i }));

const twoRegisters = (name: string, op: Nibble, alu: Alu): Encoding =>
  encoding(name, `010000 ${op} mmm ddd`, (b, { m, d }) =>
    write(b, alu, d, d, { value: b.register(m) }),
  );

const shiftRegister = (name: string, op: Nibble, type: number): Encoding =>
  encoding(name, `010000 ${op} mmm ddd`, (b, { m, d }) =>
    write(b, MOV, d, d, shiftByRegister(b, d, type, m)),
  );

const compare = (name: string, op: Nibble, alu: Alu): Encoding =>
  encoding(name, `010000 ${op} mmm nnn`, (b, { m, n }) =>
    alu(b, n, { value: b.register(m) }, true),
  );

export const narrowDataProcessing: readonly Encoding[] = [
  shiftImmediate('LSL (immediate) T1', '00', LSL),
  shiftImmediate('LSR (immediate) T1', '01', LSR),
  shiftImmediate('ASR (immediate) T1', '10', ASR),
  threeRegisters('ADD (register) T1', '0', ADD),
  threeRegisters('SUB (register) T1', '1', SUB),
  immediate3('ADD (immediate) T1', '0', ADD),
  immediate3('SUB (immediate) T1', '1', SUB),
  immediate8('MOV (immediate) T1', '00', MOV),
  encoding('CMP (immediate) T1', '001 01 nnn iiiiiiii', (b, { n, i }) =>
    SUB(b, n, { value: i }, true),
  ),
  immediate8('ADD (immediate) T2', '10', ADD),
  immediate8('SUB (immediate) T2', '11', SUB),

  twoRegisters('AND (register) T1', '0000', AND),
  twoRegisters('EOR (register) T1', '0001', EOR),
  shiftRegister('LSL (register) T1', '0010', LSL),
  shiftRegister('LSR (register) T1', '0011', LSR),
  shiftRegister('ASR (register) T1', '0100', ASR),
  twoRegisters('ADC (register) T1', '0101', ADC),
  twoRegisters('SBC (register) T1', '0110', SBC),
  shiftRegister('ROR (register) T1', '0111', ROR),
  compare('TST (register) T1', '1000', AND),
  encoding('RSB (immediate) T1', '010000 1001 nnn ddd', (b, { n, d }) =>
    write(b, RSB, d, n, { value: 0 }),
  ),
  compare('CMP (register) T1', '1010', SUB),
  compare('CMN (register) T1', '1011', ADD),
  twoRegisters('ORR (register) T1', '1100', ORR),
  encoding('MUL T1', '010000 1101 nnn ddd', (b, { n, d }) =>
    write(b, MOV, d, d, { value: b.register(n).mul(b.register(d)) }),
  ),
  twoRegisters('BIC (register) T1', '1110', BIC),
  twoRegisters('MVN (register) T1', '1111', MVN),

  encoding('ADD (register) T2', '010001 00 d mmmm ddd', (b, { d, m }) =>
    b.setRegister(d, b.register(d).add(b.register(m))),
  ),
  encoding('CMP (register) T2', '010001 01 n mmmm nnn', (b, { n, m }) =>
    SUB(b, n, { value: b.register(m) }, true),
  ),
  encoding('MOV (register) T1', '010001 10 d mmmm ddd', (b, { d, m }) =>
    b.setRegister(d, b.register(m)),
  ),

  encoding('ADR T1', '10100 ddd iiiiiiii', (b, { d, i }) => b.setRegister(d, (b.pc & ~3) + i * 4)),
  encoding('ADD (SP plus immediate) T1', '10101 ddd iiiiiiii', (b, { d, i }) =>
    b.setRegister(d, b.register(Word.Sp).add(i * 4)),
  ),
  encoding('ADD (SP plus immediate) T2', '1011 0000 0 iiiiiii', (b, { i }) =>
    b.set(Word.Sp, b.register(Word.Sp).add(i * 4)),
  ),
  encoding('SUB (SP minus immediate) T1', '1011 0000 1 iiiiiii', (b, { i }) =>
    b.set(Word.Sp, b.register(Word.Sp).sub(i * 4)),
  ),
];
