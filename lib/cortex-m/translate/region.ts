// Chooses the instructions of a region: all that can be reached from its entry, up to a limit.
import type { BackEndHost } from '../ir/back-end';
import { describe, type Decoded } from './summary';

/** V8 takes more than linear time to optimize a function, so regions are kept to these sizes. */
const LARGEST = 600;
const LARGEST_WITH_COLD_CODE = 300;
/** A branch counts as this many instructions, which also bounds how deeply the code is nested. */
const SIZE_OF_BRANCH = 5;
const MOST_INLINED = 64;
const DEEPEST_INLINING = 3;
/** Code is hot if it has run at least this often for each time that the entry has. */
const HOT_SHARE = 1 / 32;

/** The way from one instruction to another. One with no `step` leaves the region. */
export interface Edge {
  readonly address: number;
  readonly itState: number;
  step?: Step;
}

/** An instruction in a region. One of an inlined function has a step for each call of it. */
export interface Step {
  readonly instruction: Decoded;
  readonly inlined: boolean;
  /** Whether it has run often, compared with the region's entry. */
  readonly isHot: boolean;
  /** Where it goes if it does not branch. */
  next?: Edge;
  /** Where its branch is known or expected to go. */
  taken?: Edge;
  /** If it calls a function that is not inlined: where that function is expected to return. */
  resume?: Edge;
}

/** The region's own function, or one call of an inlined one. */
interface Frame {
  readonly steps: Map<number, Step>;
  readonly depth: number;
  readonly caller?: { readonly frame: Frame; readonly address: number };
}

const keyOf = ({ address, itState }: Edge): number => address * 0x100 + itState;
const edgeTo = (address: number, itState = 0): Edge => ({ address: address >>> 0, itState });

export const edgesOf = ({ next, taken, resume }: Step): Edge[] =>
  [next, taken, resume].filter((edge) => edge !== undefined);

/** Gives the first step of the region at `entry`. It ends wherever `endsAt` says. */
export function findRegion(
  host: BackEndHost,
  entry: number,
  endsAt: (address: number) => boolean,
): Step | undefined {
  const decoded = new Map<number, Decoded | undefined>();
  const leastHeat = host.heatAt(entry) * HOT_SHARE;
  const hot: [Edge, Frame][] = [];
  const cold: [Edge, Frame][] = [];

  function decode(edge: Edge): Decoded | undefined {
    if (!decoded.has(keyOf(edge))) {
      const found = host.instructionAt(edge.address, edge.itState);
      // A branch from the middle of an IT block is unpredictable, and left to the interpreter.
      const usable = found && !(found.branches && found.nextItState !== 0);
      decoded.set(keyOf(edge), usable ? describe(found) : undefined);
    }
    return decoded.get(keyOf(edge));
  }

  /** Whether the function at this address is short, and has no computed branch but its returns. */
  function isWorthInlining(address: number): boolean {
    const seen = new Set<number>();
    const edges = [edgeTo(address)];
    for (const edge of edges) {
      if (seen.has(keyOf(edge))) continue;
      const it = decode(edge);
      if (!it || seen.add(keyOf(edge)).size > MOST_INLINED || it.target === entry) return false;
      if (it.fallsThrough || it.calls) edges.push(edgeTo(it.address + it.size, it.nextItState));
      if (!it.branches || it.calls || it.returns) continue;
      if (it.target === undefined) return false;
      edges.push(edgeTo(it.target));
    }
    return true;
  }

  function addStep(instruction: Decoded, frame: Frame, isHot: boolean): Step {
    const { address, size, nextItState, branches, target } = instruction;
    const follow = (edge: Edge, into = frame): Edge => {
      // The interpreter counts only the instructions that follow a branch.
      const staysHot = branches ? host.heatAt(edge.address) > leastHeat : isHot;
      (staysHot ? hot : cold).push([edge, into]);
      return edge;
    };
    const step: Step = { instruction, inlined: frame.depth > 0, isHot };
    const after = address + size;
    if (instruction.fallsThrough) step.next = follow(edgeTo(after, nextItState));
    if (instruction.calls) {
      const mayInline = isHot && target !== undefined && frame.depth < DEEPEST_INLINING;
      if (mayInline && isWorthInlining(target)) {
        const caller = { frame, address: after };
        step.taken = follow(edgeTo(target), { steps: new Map(), depth: frame.depth + 1, caller });
      } else step.resume = follow(edgeTo(after));
    } else if (target !== undefined) step.taken = follow(edgeTo(target));
    else if (instruction.returns && frame.caller) {
      step.taken = follow(edgeTo(frame.caller.address), frame.caller.frame);
    }
    return step;
  }

  const start = edgeTo(entry);
  hot.push([start, { steps: new Map(), depth: 0 }]);
  for (let size = 0; hot.length + cold.length > 0;) {
    const isHot = hot.length > 0;
    const [edge, frame] = (isHot ? hot : cold).shift()!;
    edge.step = frame.steps.get(keyOf(edge));
    if (edge.step) continue;
    // Translated code cannot be entered inside an IT block, so a region avoids ending in one.
    const isFull = size >= (isHot ? LARGEST : LARGEST_WITH_COLD_CODE);
    const ends = isFull || (frame.depth === 0 && endsAt(edge.address));
    if (ends && (edge.itState === 0 || size >= LARGEST + 50)) continue;
    const instruction = decode(edge);
    if (!instruction) continue;
    frame.steps.set(keyOf(edge), (edge.step = addStep(instruction, frame, isHot)));
    size += instruction.branches ? SIZE_OF_BRANCH : 1;
  }
  return start.step;
}
