// Writes a region as one WebAssembly function, whose blocks and loops are those of the guest's code.
import type { Helper } from '../ir/statements';
import { Word } from '../state/words';
import { BLOCK, END, LOOP, UNREACHABLE, br, call, constant, get, loadWord, lt } from './assembler';
import { add, gtUnsigned, ne, ret, storeWord, tee, when } from './assembler';
import type { Code, Definition } from './binary';
import type { Place } from './flow';
import { InstructionWriter, type Surroundings } from './instruction';
import { BUDGET, DEPTH, Join, Locals, SCRATCH, type Held } from './locals';
import type { Edge, Step } from './region';
import { IMPORTS, Import, STOPPED } from './runtime';

/** Beyond this many nested calls the stack unwinds to the engine, which then starts it afresh. */
const DEEPEST_CALL = 256;

/** What the translator knows beyond one region. */
export interface Knowledge {
  isSlow(address: number): boolean;
  indexOf(helper: Helper): number;
}

/** `callees` are the entries of the regions that it calls directly, in the order of their functions. */
export function writeFunction(
  places: Map<Step, Place>,
  callees: readonly number[],
  knowledge: Knowledge,
): Definition {
  const writer = new FunctionWriter(places, callees, knowledge);
  const code = writer.write();
  return { name: 'run', parameters: 1, locals: writer.locals.types, code };
}

class FunctionWriter implements Surroundings {
  readonly locals = new Locals();
  /** How many blocks are open. A label's `level` is that number inside its own block. */
  private level = 0;
  private readonly joins = new Map<Place, { level: number; join: Join }>();
  private readonly loops = new Map<Place, { level: number; held: Held }>();

  constructor(
    private readonly places: Map<Step, Place>,
    private readonly callees: readonly number[],
    private readonly knowledge: Knowledge,
  ) {}

  write(): Code {
    const [entry] = this.places.values();
    const start = [this.locals.reload(), this.checkBudget(entry!)];
    const tooDeep = gtUnsigned(get(DEPTH), constant(DEEPEST_CALL));
    const unwind = when(tooDeep, this.stopAt(constant(entry!.step.instruction.address), 0));
    const calls = [...this.places.keys()].some((step) => step.resume);
    return [start, calls ? unwind : [], this.tree(entry!), UNREACHABLE];
  }

  isSlow(address: number): boolean {
    return this.knowledge.isSlow(address);
  }

  indexOf(helper: Helper): number {
    return this.knowledge.indexOf(helper);
  }

  stopAt(address: Code, itState: number): Code {
    const inItBlock = itState === 0 ? [] : storeWord(Word.ItState, constant(itState));
    return [this.locals.spillAll(), storeWord(Word.Pc, address), inItBlock, ret(constant(STOPPED))];
  }

  nested(write: () => Code): Code {
    this.level++;
    const code = write();
    this.level--;
    return code;
  }

  /** The code of a step and of all that it dominates. Control never runs off its end. */
  private tree(place: Place): Code {
    const body = (): Code => this.withJoins(place, place.joins.length);
    const check = place.checked ? this.checkBudget(place) : [];
    if (!place.loop) return [check, body()];
    const { reads, writes } = place.loop;
    const held = { valid: reads | writes, dirty: writes, spent: 0 };
    const enter = this.locals.become(held);
    this.loops.set(place, { level: this.level + 1, held });
    return [check, enter, LOOP, this.nested(body), END, UNREACHABLE];
  }

  /** Opens a block for each join, the last one outermost. A join's code follows its block. */
  private withJoins(place: Place, count: number): Code {
    const target = place.joins[count - 1];
    if (!target) return this.step(place);
    const join = new Join(this.locals);
    this.joins.set(target, { level: this.level + 1, join });
    const inside = this.nested(() => this.withJoins(place, count - 1));
    return [BLOCK, inside, END, join.close() ? this.tree(target) : UNREACHABLE];
  }

  private step(place: Place): Code {
    const { instruction, next } = place.step;
    const { inLoop = false } = place;
    const writer: InstructionWriter = new InstructionWriter(this, instruction, inLoop, (target) => [
      this.finish(writer, target, 0),
      this.branch(place, target),
    ]);
    const { code, fallsThrough } = writer.write();
    if (!fallsThrough || !next) return [code, UNREACHABLE];
    return [code, this.finish(writer, constant(next.address), next.itState), this.go(place, next)];
  }

  /** Counts the instruction, and stops after it if a device or a helper has asked. */
  private finish({ mayStop }: InstructionWriter, next: Code, itState: number): Code {
    const { valid, dirty, spent } = this.locals.held;
    this.locals.held = { valid, dirty, spent: spent + 1 };
    return mayStop ? when(loadWord(Word.Stop), this.stopAt(next, itState)) : [];
  }

  private branch(place: Place, target: Code): Code {
    const { instruction, taken, resume } = place.step;
    if (resume) return this.call(place, target, resume);
    if (!taken) return this.leave(target);
    if (instruction.target !== undefined) return this.go(place, taken);
    const elsewhere = when(ne(target, constant(taken.address)), this.leave(target));
    return [elsewhere, this.go(place, taken)];
  }

  /** The guest's call is a call of the host's too, so that the host predicts the return. */
  private call(place: Place, target: Code, resume: Edge): Code {
    const expected = constant(resume.address);
    const deeper = add(get(DEPTH), constant(1));
    const dispatch = (address: Code): Code =>
      when(call(Import.Dispatch, address, expected, deeper), ret(constant(STOPPED)));
    const callee = this.callees.indexOf(place.step.instruction.target ?? STOPPED);
    const wentOnAt = tee(SCRATCH, call(IMPORTS.length + callee, deeper));
    const invoke =
      callee < 0 ? dispatch(target) : when(ne(wentOnAt, expected), dispatch(get(SCRATCH)));
    return [
      [this.locals.spillAll(), invoke, this.locals.reload()],
      resume.step ? this.checkBudget(this.places.get(resume.step)!) : [],
      this.go(place, resume),
    ];
  }

  private go(from: Place, { step, address, itState }: Edge): Code {
    if (!step) {
      return itState === 0
        ? this.leave(constant(address))
        : this.stopAt(constant(address), itState);
    }
    const target = this.places.get(step)!;
    if (target.order <= from.order) {
      // The check stands here, not at the top of the loop, so that the flags can be dead there.
      const { level, held } = this.loops.get(target)!;
      return [this.locals.become(held), this.checkBudget(target), br(this.level - level)];
    }
    const label = this.joins.get(target);
    return label ? [label.join.arrive(), br(this.level - label.level)] : this.tree(target);
  }

  /** Goes on in whichever region starts at this address. */
  private leave(address: Code): Code {
    return [this.locals.spillAll(), ret(address)];
  }

  /** Stops unless the budget lasts until the next check. The interpreter then uses up the rest. */
  private checkBudget({ step: { instruction }, reach }: Place): Code {
    const isShort = lt(get(BUDGET), constant(this.locals.held.spent + reach));
    return when(isShort, this.stopAt(constant(instruction.address), instruction.itState));
  }
}
