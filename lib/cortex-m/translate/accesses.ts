// The fast way to memory: a look in the page table, and then WebAssembly's own load or store.
import { Mode, type Operand, type Statement } from '../ir/statements';
import { PAGE_BITS, PAGE_SIZE, READ_TABLE, WRITE_TABLE } from '../state/layout';
import { CCR_UNALIGN_TRP, Word } from '../state/words';
import { and, brIf, constant, gtUnsigned, isZero, load, lsr, store, tee } from './assembler';
import { loadWord, or, ror, when, type Size } from './assembler';
import type { Code } from './binary';

export type Access = Extract<Statement, { kind: 'load' | 'store' }>;

export const sizeOf = ({ mode }: Access): Size => (mode & Mode.Size) as Size;

export const straddles = (address: Code, span: number): Code =>
  gtUnsigned(and(address, constant(PAGE_SIZE - 1)), constant(PAGE_SIZE - span));

/**
 * Leaves the innermost block unless the `span` bytes at `address` are aligned, and in one page of the
 * table. It puts that page's word in the local `entry`.
 */
export function lookUp(access: Access, address: Code, span: number, entry: number): Code {
  const size = sizeOf(access);
  // The rotation moves the two lowest bits to the top, so that one comparison finds both faults.
  const wordInPage = ror(and(address, constant(PAGE_SIZE - 1)), constant(2));
  const misses =
    span === size
      ? and(address, constant(size - 1))
      : gtUnsigned(wordInPage, constant((PAGE_SIZE - span) / 4));
  return [span === 1 ? [] : brIf(misses, 0), findPage(access, address, entry)];
}

/** Like `lookUp` for one access, but it also passes an unaligned one that would not fault. */
export function lookUpAny(access: Access, address: Code, entry: number): Code {
  const size = sizeOf(access);
  if (size === 1 || access.mode & Mode.Aligned) return lookUp(access, address, size, entry);
  const traps = and(loadWord(Word.Ccr), constant(CCR_UNALIGN_TRP));
  return [
    findPage(access, address, entry),
    when(and(address, constant(size - 1)), brIf(or(traps, straddles(address, size)), 1)),
  ];
}

function findPage({ kind }: Access, address: Code, entry: number): Code {
  const index = and(lsr(address, constant(PAGE_BITS - 2)), constant(~3));
  return brIf(isZero(tee(entry, load(index, kind === 'load' ? READ_TABLE : WRITE_TABLE))), 0);
}

export function direct(access: Access, base: Code, offset: number, value: Code): Code {
  return access.kind === 'load'
    ? load(base, offset, sizeOf(access), (access.mode & Mode.Signed) !== 0)
    : store(base, offset, value, sizeOf(access));
}

/**
 * Finds the accesses of LDM, PUSH and their kin, which can share one look in the table. For each of a
 * series of accesses to consecutive words, it gives the offset from the first.
 */
export function findSeries(statements: readonly Statement[]): Map<Access, number> | undefined {
  const sums = new Map<Operand, [base: Operand, offset: number]>();
  const partsOf = (operand: Operand): [Operand, number] =>
    sums.get(operand) ?? (typeof operand === 'number' ? [0, operand] : [operand, 0]);
  const accesses: Access[] = [];
  for (const it of statements) {
    if (it.kind === 'load' || it.kind === 'store') accesses.push(it);
    if (it.kind !== 'operation' || (it.operation !== 'add' && it.operation !== 'sub')) continue;
    const [base, offset] = partsOf(it.operands[0]!);
    const term = it.operands[1];
    if (typeof term !== 'number') continue;
    sums.set(it.result, [base, it.operation === 'add' ? offset + term : offset - term]);
  }
  const [first] = accesses;
  if (!first || accesses.length === 1 || sizeOf(first) !== 4) return undefined;
  const [firstBase, firstOffset] = partsOf(first.address);
  const follows = (it: Access, index: number): boolean => {
    const [base, offset] = partsOf(it.address);
    const alike = it.kind === first.kind && it.mode === first.mode;
    return alike && base === firstBase && offset === firstOffset + 4 * index;
  };
  return accesses.every(follows) ? new Map(accesses.map((it, at) => [it, 4 * at])) : undefined;
}
