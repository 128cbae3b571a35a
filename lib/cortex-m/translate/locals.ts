import { Word } from '../state/words';
import { constant, get, loadWord, set, storeWord, sub } from './assembler';
import { I32, type Code, type ValueType } from './binary';
import { listOf, only, type Words } from './summary';

/** What the locals hold at one point of a region's code. */
export interface Held {
  /** The state words whose locals are up to date. */
  readonly valid: Words;
  /** Those of them that are out of date in memory. */
  readonly dirty: Words;
  /** The instructions that have run, but have not yet been taken from the local `BUDGET`. */
  readonly spent: number;
}

export const NOTHING_HELD: Held = { valid: 0n, dirty: 0n, spent: 0 };

/** The function's parameter: how many of the guest's calls are nested on WebAssembly's stack. */
export const DEPTH = 0;
export const BUDGET = 1;
/** For a value that is used again within a few lines. */
export const SCRATCH = 2;

/**
 * The locals of a region's function. A state word is loaded when it is first read, and stored only
 * when the code leaves, so that V8 can keep the guest's registers in the host's.
 */
export class Locals {
  readonly types: ValueType[] = [I32, I32];
  /** What is held at the point for which code is now being written. */
  held = NOTHING_HELD;
  private readonly ofWords: number[] = [];
  private readonly ofTemporaries: number[] = [];

  /** Instructions share their temporaries' locals. */
  temporary(index: number, type: ValueType): number {
    return (this.ofTemporaries[2 * index + Number(type === I32)] ??= this.types.push(type));
  }

  read(word: number): Code {
    const { valid, dirty, spent } = this.held;
    if (valid & only(word)) return get(this.of(word));
    this.held = { valid: valid | only(word), dirty, spent };
    return [this.fill(word), get(this.of(word))];
  }

  write(word: number, value: Code): Code {
    const { valid, dirty, spent } = this.held;
    this.held = { valid: valid | only(word), dirty: dirty | only(word), spent };
    return set(this.of(word), value);
  }

  /** The budget that is left. */
  budget(): Code {
    return this.held.spent === 0 ? get(BUDGET) : sub(get(BUDGET), constant(this.held.spent));
  }

  /** Brings memory up to date, and keeps the locals. */
  flush(): Code {
    return this.become({ valid: this.held.valid, dirty: 0n, spent: this.held.spent });
  }

  /** Leaves these words in memory alone, where other code may change them. */
  release(words: Words): Code {
    const { valid, dirty, spent } = this.held;
    return this.become({ valid: valid & ~words, dirty: dirty & ~words, spent });
  }

  become(held: Held): Code {
    const code = this.convert(this.held, held);
    this.held = held;
    return code;
  }

  /** Brings memory up to date on a way out, which leaves what is held on the other ways as it is. */
  spillAll(): Code {
    return [this.spill(this.held.dirty), storeWord(Word.Budget, this.budget())];
  }

  /** After other code has had the state: nothing is held, and the budget is read again. */
  reload(): Code {
    this.held = NOTHING_HELD;
    return set(BUDGET, loadWord(Word.Budget));
  }

  /** The code that changes what is held from `from` to `to`. */
  convert(from: Held, to: Held): Code {
    const spent = from.spent - to.spent;
    return [
      this.spill(from.dirty & ~to.dirty),
      listOf(to.valid & ~from.valid).map((word) => this.fill(word)),
      spent === 0 ? [] : set(BUDGET, sub(get(BUDGET), constant(spent))),
    ];
  }

  private spill(words: Words): Code {
    return listOf(words).map((word) => storeWord(word, get(this.of(word))));
  }

  private fill(word: number): Code {
    return set(this.of(word), loadWord(word));
  }

  private of(word: number): number {
    return (this.ofWords[word] ??= this.types.push(I32));
  }
}

/** A point where several ways through the code meet, and must agree on what is held. */
export class Join {
  private readonly arrivals: { held: Held; gap: Code[] }[] = [];

  constructor(private readonly locals: Locals) {}

  /** Gives a gap in the code, which `close` fills once all the ways are known. */
  arrive(): Code {
    const gap: Code[] = [];
    this.arrivals.push({ held: this.locals.held, gap });
    return gap;
  }

  /** Goes on from the join. False means that no way reaches it. */
  close(): boolean {
    if (this.arrivals.length === 0) return false;
    let { valid, dirty, spent } = this.arrivals[0]!.held;
    for (const { held } of this.arrivals) {
      valid &= held.valid;
      dirty |= held.dirty;
      spent = Math.min(spent, held.spent);
    }
    const agreed = (this.locals.held = { valid, dirty: dirty & valid, spent });
    for (const { held, gap } of this.arrivals) gap.push(this.locals.convert(held, agreed));
    return true;
  }
}
