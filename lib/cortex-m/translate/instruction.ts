// Writes the code of one instruction.
//
// A call makes V8 keep values on the stack, even where it is never made. So an instruction that finds
// that it needs a device or a rare helper leaves the region with nothing changed, and the interpreter
// runs it. One that does so often is translated again as `slow`, and then makes the call itself.
import { Mode, type Helper, type Operand, type Statement, type Temporary } from '../ir/statements';
import { Stop, Word } from '../state/words';
import { direct, findSeries, lookUp, lookUpAny, sizeOf, straddles, type Access } from './accesses';
import { BLOCK, DROP, ELSE, END, IF, add, br, call, constant, double, eq, get } from './assembler';
import { loadWord, select, set, store, storeWord, when } from './assembler';
import { F64, I32, type Code } from './binary';
import { Join, SCRATCH, type Locals } from './locals';
import { OPERATIONS, takesDoubles } from './operations';
import { Area, Import } from './runtime';
import { only, summarize, type Decoded } from './summary';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** What an instruction needs of the region around it. */
export interface Surroundings {
  readonly locals: Locals;
  /** Whether the instruction at this address has often needed a slow access or a rare helper. */
  isSlow(address: number): boolean;
  indexOf(helper: Helper): number;
  /** Leaves all the state for the engine, which goes on at this address. */
  stopAt(address: Code, itState: number): Code;
  /** Counts the blocks that are open while `write` runs. */
  nested(write: () => Code): Code;
}

const ZERO = constant(0);
/** The words from `ItState` to `FpuReady`, which a system register or an interrupt line may change. */
const OPEN_TO_DEVICES = only(Word.FpuReady + 1) - only(Word.ItState);
const stop = loadWord(Word.Stop);

export class InstructionWriter {
  /** Whether `Word.Stop` may have been set by the time that the instruction ends. */
  mayStop = false;
  /** Writes to the state wait here, so that until they are made the instruction can be given up. */
  private waiting = new Map<number, Code>();
  private canGiveUp: boolean;
  private ended = false;
  private temporaries: number;
  private readonly locals: Locals;

  constructor(
    private readonly region: Surroundings,
    private readonly instruction: Decoded,
    private readonly inLoop: boolean,
    private readonly branch: (target: Code) => Code,
  ) {
    this.locals = region.locals;
    this.temporaries = instruction.temporaries;
    this.canGiveUp = !region.isSlow(instruction.address);
  }

  /** Gives the code, and whether it can reach its end. */
  write(): { code: Code; fallsThrough: boolean } {
    return { code: this.sequence(this.instruction.statements), fallsThrough: !this.ended };
  }

  private sequence(statements: readonly Statement[]): Code {
    const series = this.instruction.accesses > 1 ? findSeries(statements) : undefined;
    const code: Code[] = [];
    for (const it of statements) {
      code.push(this.statement(it, series));
      if (this.ended) return code;
    }
    return [code, this.commit()];
  }

  private statement(it: Statement, series?: Map<Access, number>): Code {
    switch (it.kind) {
      case 'operation': {
        const literal = takesDoubles(it.operation) ? double : constant;
        const [a = [], b = [], c = []] = it.operands.map((each) => this.value(each, literal));
        return this.assign(it.result, OPERATIONS[it.operation](a, b, c));
      }
      case 'copy':
        return this.assign(it.result, this.value(it.value));
      case 'get':
        return this.assign(it.result, this.waiting.get(it.word) ?? this.locals.read(it.word));
      case 'set':
        this.waiting.set(it.word, this.value(it.value));
        return [];
      case 'load':
      case 'store':
        return this.access(it, series);
      case 'if':
        return this.withoutBranching(it) ?? this.choice(it);
      case 'call':
        return this.helper(it);
      case 'branch':
        this.ended = true;
        return [this.commit(), this.branch(this.value(it.target))];
    }
  }

  private commit(): Code {
    if (this.waiting.size === 0) return [];
    const code = [...this.waiting].map(([word, value]) => this.locals.write(word, value));
    this.waiting.clear();
    this.canGiveUp = false;
    return code;
  }

  /** Arms that only compute are both run, since the host cannot predict a branch on data. */
  private withoutBranching({ condition, then, otherwise }: Of<'if'>): Code | undefined {
    const computes = ({ kind }: Statement): boolean => ['get', 'set', 'operation'].includes(kind);
    if (otherwise.length > 0 || then.length > 16 || !then.every(computes)) return undefined;
    const before = new Map(this.waiting);
    const code = then.map((it) => this.statement(it));
    for (const [word, value] of this.waiting) {
      if (before.get(word) === value) continue;
      const result = this.locals.temporary(this.temporaries++, I32);
      const old = before.get(word) ?? this.locals.read(word);
      code.push(set(result, select(this.value(condition), value, old)));
      this.waiting.set(word, get(result));
    }
    return code;
  }

  private choice({ condition, then, otherwise }: Of<'if'>): Code {
    const test = this.value(condition);
    const rare = [then, otherwise].map((arm) => this.canGiveUp && arm.some(isCall));
    const inner = summarize(rare[1] ? [] : otherwise, summarize(rare[0] ? [] : then));
    const acts = inner.writes !== 0n || inner.targets.length + inner.accesses + inner.helpers > 0;
    const code: Code[] = [acts ? this.commit() : []];
    const { waiting, canGiveUp } = this;
    const { held } = this.locals;
    const join = new Join(this.locals);
    let canStillGiveUp = canGiveUp;

    const arms = [then, otherwise].map((statements, index) => {
      Object.assign(this, { canGiveUp, ended: false, waiting: new Map(waiting) });
      this.locals.held = held;
      if (rare[index] && canGiveUp) return this.stopHere();
      const write = (): Code =>
        acts ? this.sequence(statements) : statements.map((it) => this.statement(it));
      const arm = this.region.nested(write);
      if (this.ended) return arm;
      canStillGiveUp &&= this.canGiveUp;
      return [arm, join.arrive()];
    });
    Object.assign(this, { canGiveUp: canStillGiveUp, ended: !join.close(), waiting });
    return [code, test, IF, arms[0]!, ELSE, arms[1]!, END];
  }

  private stopHere(): Code {
    return this.region.stopAt(constant(this.instruction.address), this.instruction.itState);
  }

  private access(it: Access, series?: Map<Access, number>): Code {
    const address = this.value(it.address);
    const value = it.kind === 'store' ? this.value(it.value) : [];
    const keep = (code: Code): Code => (it.kind === 'load' ? this.assign(it.result, code) : code);
    const offset = series?.get(it) ?? 0;
    const alwaysSlow = (it.mode & Mode.Unprivileged) !== 0;
    const base = add(get(SCRATCH), address);

    if (this.canGiveUp && !alwaysSlow) {
      const span = series ? 4 * series.size : sizeOf(it);
      const fast = keep(direct(it, get(SCRATCH), offset, value));
      if (offset > 0) return fast;
      return [
        // Outside a loop these stores are due anyway, and here they are not repeated in each way out.
        this.inLoop ? [] : this.locals.flush(),
        [BLOCK, BLOCK, lookUp(it, address, span, SCRATCH), br(1), END],
        series ? store(ZERO, Area.Straddles, straddles(address, span)) : [],
        [this.stopHere(), END, set(SCRATCH, base), fast],
      ];
    }

    const before = this.commit();
    const slow = this.slowAccess(
      it.kind === 'load'
        ? keep(call(Import.Load, address, constant(it.mode)))
        : [call(Import.Store, address, value, constant(it.mode)), DROP],
    );
    if (alwaysSlow) return [before, slow];
    const fast = [lookUpAny(it, address, SCRATCH), keep(direct(it, base, 0, value))];
    return [before, BLOCK, BLOCK, fast, br(1), END, slow, END];
  }

  /** It leaves what is held as it was, so that it can stand beside the fast way. */
  private slowAccess(invoke: Code): Code {
    const { locals } = this;
    const { held } = locals;
    return [
      [locals.release(OPEN_TO_DEVICES), storeWord(Word.Budget, locals.budget())],
      [this.callHost(invoke), this.obeyAbandon(), locals.become(held)],
    ];
  }

  private helper({ helper, operands, result, pure }: Of<'call'>): Code {
    const { locals } = this;
    const values = [0, 1, 2, 3].map((index) => this.value(operands[index] ?? 0));
    const index = constant(this.region.indexOf(helper));
    const invoke = this.assign(result, call(Import.Helper, index, ...values));
    const before = this.commit();
    this.canGiveUp = false;
    if (!pure) {
      const spill = locals.spillAll();
      return [before, spill, this.callHost(invoke), locals.reload(), this.obeyAbandon()];
    }
    return [before, locals.release(only(Word.Fpscr)), invoke];
  }

  /** While translated code runs, `Word.ItState` is 0 and `Word.Pc` is stale, except in these calls. */
  private callHost(invoke: Code): Code {
    const { address, itState } = this.instruction;
    this.mayStop = true;
    this.canGiveUp = false;
    const code = [storeWord(Word.Pc, constant(address)), invoke];
    if (itState === 0) return code;
    return [storeWord(Word.ItState, constant(itState)), code, storeWord(Word.ItState, ZERO)];
  }

  private obeyAbandon(): Code {
    return when(eq(stop, constant(Stop.Abandon)), this.stopHere());
  }

  private value(operand: Operand, literal = constant): Code {
    return typeof operand === 'number' ? literal(operand) : get(this.localOf(operand));
  }

  private assign(result: Temporary, value: Code): Code {
    return set(this.localOf(result), value);
  }

  private localOf({ index, type }: Temporary): number {
    return this.locals.temporary(index, type === 'f64' ? F64 : I32);
  }
}

const isCall = ({ kind }: Statement): boolean => kind === 'call';
