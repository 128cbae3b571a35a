import type { Instruction, Operand, Statement } from '../ir/statements';
import { WORD_COUNT, Word } from '../state/words';

/** A set of state words, with a bit for each. */
export type Words = bigint;

const SINGLES = Array.from({ length: WORD_COUNT }, (_, word) => 1n << BigInt(word));

export const only = (word: number): Words => SINGLES[word]!;

export function listOf(words: Words): number[] {
  const list = [];
  for (let first = 0; words !== 0n; first += 32, words >>= 32n) {
    for (let bits = Number(words & 0xffff_ffffn) | 0; bits !== 0; bits &= bits - 1) {
      list.push(first + 31 - Math.clz32(bits & -bits));
    }
  }
  return list;
}

/** What the translator must know of some statements before it writes their code. */
export interface Summary {
  reads: Words;
  writes: Words;
  /** The target of each branch. */
  readonly targets: Operand[];
  accesses: number;
  helpers: number;
}

export function summarize(
  statements: readonly Statement[],
  summary: Summary = { reads: 0n, writes: 0n, targets: [], accesses: 0, helpers: 0 },
): Summary {
  for (const it of statements) {
    if (it.kind === 'get') summary.reads |= only(it.word);
    else if (it.kind === 'set') summary.writes |= only(it.word);
    else if (it.kind === 'branch') summary.targets.push(it.target);
    else if (it.kind === 'load' || it.kind === 'store') summary.accesses++;
    else if (it.kind === 'call') summary.helpers++;
    else if (it.kind === 'if') summarize(it.otherwise, summarize(it.then, summary));
  }
  return summary;
}

/** An instruction, and what it does to the flow of control. */
export interface Decoded extends Instruction, Summary {
  /** Where it branches to, if that is one constant. */
  readonly target?: number;
  /** It is BL or BLX. */
  readonly calls: boolean;
  /** It branches to an address from the link register or the stack. */
  readonly returns: boolean;
}

export function describe(instruction: Instruction): Decoded {
  const summary = summarize(instruction.statements);
  const [first] = summary.targets;
  const once = summary.targets.length === 1;
  const target = once && typeof first === 'number' ? first >>> 0 : undefined;
  const calls = once && (summary.writes & only(Word.Lr)) !== 0n && summary.accesses === 0;
  const viaStack = summary.writes & only(Word.Sp);
  const viaLink = summary.accesses === 0 && summary.reads & only(Word.Lr);
  const returns = once && !calls && target === undefined && Boolean(viaStack || viaLink);
  // Spreading these into a new object would take V8 longer than all the rest of a translation.
  return Object.assign(summary, instruction, { target, calls, returns });
}
