import type { BackEndHost, Translator } from '../ir/back-end';
import { Mode, type Instruction } from '../ir/statements';
import { PAGE_BITS, READ_TABLE, WRITE_TABLE } from '../state/layout';
import { Stop, Word } from '../state/words';
import { Assembler, OPERATIONS } from './bytecode';
import type { SharedMemory } from './shared-memory';

const { Pc, ItState, Budget, Stop: StopWord } = Word;
const { Abandon } = Stop;
const SIZE = Mode.Size;
const SHIFT = PAGE_BITS;
const READS = READ_TABLE / 4;
const WRITES = WRITE_TABLE / 4;

/** The back end for cold code, and for all code where WebAssembly is forbidden. */
export class Interpreter {
  readonly assembler: Assembler;

  constructor(
    private readonly memory: SharedMemory,
    private readonly host: BackEndHost,
    private readonly translator: Translator | undefined,
  ) {
    this.assembler = new Assembler(memory.words, memory.doubles);
  }

  /** Runs one instruction that is not worth keeping. */
  runOnce(instruction: Instruction): void {
    this.run(this.assembler.assemble([instruction]));
  }

  /** Runs a block until it ends or branches, the budget is spent, or `Word.Stop` is set. */
  run(start: number): void {
    const m = this.memory.words;
    for (let at = start; ; at += 4) {
      const x = m[at + 1]!;
      const y = m[at + 2]!;
      const z = m[at + 3]!;
      // The cases are those of `Step`.
      // prettier-ignore
      switch (m[at]) {
        case 0: m[x] = m[y]!; break;
        case 1: m[x] = m[y]! + m[z]!; break;
        case 2: m[x] = m[y]! - m[z]!; break;
        case 3: m[x] = Math.imul(m[y]!, m[z]!); break;
        case 4: m[x] = m[y]! & m[z]!; break;
        case 5: m[x] = m[y]! | m[z]!; break;
        case 6: m[x] = m[y]! ^ m[z]!; break;
        case 7: m[x] = m[y]! << m[z]!; break;
        case 8: m[x] = m[y]! >>> m[z]!; break;
        case 9: m[x] = m[y]! >> m[z]!; break;
        case 10: m[x] = +(m[y] === m[z]); break;
        case 11: m[x] = +(m[y] !== m[z]); break;
        case 12: m[x] = +(m[y]! < m[z]!); break;
        case 13: m[x] = +(m[y]! >= m[z]!); break;
        case 14: m[x] = +(m[y]! >>> 0 < m[z]! >>> 0); break;
        case 15: m[x] = +(m[y]! >>> 0 >= m[z]! >>> 0); break;
        case 16: // operation
          at += 4;
          this.operate(m[at + 1]!, x, y, z, m[at]!);
          break;
        case 17: // load
          m[x] = this.load(m[y]!, z);
          if (m[StopWord] === Abandon) return;
          break;
        case 18: // store
          this.store(m[y]!, m[x]!, z);
          if (m[StopWord] === Abandon) return;
          break;
        case 19: // jumpIfZero
          if (m[y] === 0) at = x - 4;
          break;
        case 20: // jump
          at = x - 4;
          break;
        case 21: // call
          at += 4;
          m[x] = this.call(y, at);
          if (m[StopWord] === Abandon) return;
          break;
        case 22: // next
          m[Pc] = x;
          m[ItState] = y;
          if (--m[Budget]! === 0 || m[StopWord] !== 0) return;
          break;
        case 23: // branch
          m[Pc] = m[x]!;
          m[ItState] = y;
          m[Budget]!--;
          return;
        default: // end
          return;
      }
    }
  }

  private operate(operation: number, result: number, a: number, b: number, c: number): void {
    const { words, doubles } = this.memory;
    const value = OPERATIONS[operation]!(
      a < 0 ? doubles[~a]! : words[a]!,
      b < 0 ? doubles[~b]! : words[b]!,
      words[c]!,
    );
    if (result < 0) doubles[~result] = value;
    else words[result] = value;
  }

  private call(helper: number, at: number): number {
    const m = this.memory.words;
    const call = this.assembler.helpers[helper]!;
    this.translator?.noteSlow();
    return call(this.host.core, m[m[at]!]!, m[m[at + 1]!]!, m[m[at + 2]!]!, m[m[at + 3]!]!) ?? 0;
  }

  private load(address: number, mode: number): number {
    const offset = this.offsetIn(READS, address, mode);
    if (offset !== 0) return this.memory.read(offset, mode);
    const value = this.host.load(address, mode);
    if (this.offsetIn(READS, address, mode) === 0) this.translator?.noteSlow();
    return value;
  }

  private store(address: number, value: number, mode: number): void {
    const offset = this.offsetIn(WRITES, address, mode);
    if (offset !== 0) return this.memory.write(offset, value, mode);
    this.host.store(address, value, mode);
    if (this.offsetIn(WRITES, address, mode) === 0) this.translator?.noteSlow();
  }

  /** Where a page table puts an access, or 0 if it must go the slow way. */
  private offsetIn(table: number, address: number, mode: number): number {
    const delta = this.memory.words[table + (address >>> SHIFT)]!;
    const isPlain = ((address & ((mode & SIZE) - 1)) | (mode & Mode.Unprivileged)) === 0;
    return delta !== 0 && isPlain ? (address + delta) | 0 : 0;
  }
}
