import { QomError } from '../base/error';
import { Failures } from '../base/failures';
import { onBehalfOf, type System } from '../object/system/system';
import { MAX_DEPTH } from '../type/registry/class-init';
import { walksOf, type ResetNode } from './node';
import { runPhaseMethod, type Phase, type PhaseMethod } from './phases';
import type { ResetType } from './resettable';

/** How many resets an object may be in, as in QEMU. More means that a release is missing. */
export const MAX_COUNT = 50;
/** Room for the deepest tree with the deepest chain of buses at its end. */
const MAX_RESET_DEPTH = 3 * MAX_DEPTH;

let checkCount = 0;
let enterWalks = 0;

/** Throws if an enter phase is running. `action` completes "Cannot …". */
export function refuseDuringEnter(system: System, action: () => string): void {
  // Every memory access calls this, so it stays small enough for the engine to inline.
  if (enterWalks !== 0) refuseIfEntering(system, action);
}

function refuseIfEntering(system: System, action: () => string): void {
  if (walksOf(system).entering === 0) return;
  throw new QomError(
    'reset-in-progress',
    `Cannot ${action()} during the enter phase of a reset, when other objects may not have reset ` +
      "yet. Move this to a @resetPhase('hold') method.",
  );
}

/** Throws if counts are changing, as they do in the enter and exit phases. */
export function refuseWhileCounting(system: System, action: () => string): void {
  refuseDuringEnter(system, action);
  if (walksOf(system).exiting === 0) return;
  throw new QomError(
    'reset-in-progress',
    `Cannot ${action()} during the exit phase of a reset. Do it in hold, or after the reset.`,
  );
}

/**
 * Checks that asserting reset `times` times on `top` would meet no cycle or limit, and brings the
 * children of each node up to date on the way. `above` is a parent that `top` is about to get.
 */
export function checkAssertion(top: ResetNode, times: number, above?: ResetNode): void {
  const check = ++checkCount;
  if (above) above.openIn = check;
  const visit = (node: ResetNode, depth: number): void => {
    if (node.checkedIn !== check) {
      node.checkedIn = check;
      node.visits = 0;
      if (node.count === 0) node.refreshChildren();
    }
    node.visits += times;
    const isFine = node.openIn !== check && !node.exiting && node.count + node.visits <= MAX_COUNT;
    if (!isFine || depth > MAX_RESET_DEPTH) throw refusal(top, node, node.openIn === check, depth);
    node.openIn = check;
    for (const child of node.children) visit(child, depth + 1);
    node.openIn = 0;
  };
  visit(top, 0);
}

function refusal(top: ResetNode, node: ResetNode, isCycle: boolean, depth: number): QomError {
  const start = `Cannot reset ${top.shown.label()}:`;
  const label = node.shown.label();
  if (node.exiting) {
    return new QomError(
      'reset-in-progress',
      `${start} ${label} is in its exit phase. Do it in hold, or after the reset.`,
    );
  }
  if (isCycle) {
    return new QomError(
      'cycle',
      `${start} ${label} would reset with itself. Correct the resetChildren() that leads back to ` +
        'it, or call isolateReset() on the object that has that method.',
    );
  }
  if (depth > MAX_RESET_DEPTH) {
    return new QomError(
      'too-deep',
      `${start} it has over ${MAX_RESET_DEPTH} levels below it. Shorten the chain of resetChildren().`,
    );
  }
  return new QomError(
    'reset-overflow',
    `${start} ${label} would be in over ${MAX_COUNT} resets at once. Match each assertReset() ` +
      'with a releaseReset().',
  );
}

/** Runs the phases of one reset from `top` down. Errors collect in `failures` and stop nothing. */
export class Walk {
  readonly failures = new Failures();

  constructor(
    readonly top: ResetNode,
    readonly type: ResetType,
  ) {}

  assert(times = 1): void {
    this.entering(times, () => this.enter(this.top));
    this.runPendingHolds();
  }

  runPendingHolds(): void {
    onBehalfOf(this.top.state.object, () => this.hold(this.top));
  }

  release(times = 1): void {
    this.counting('exiting', times, () => this.exit(this.top));
  }

  /** Runs one phase's methods on `top` alone, under that phase's rules, and changes no count. */
  runOnTop(phase: Phase): void {
    const { top } = this;
    if (phase === 'hold') this.run(top, top.phases.hold);
    else if (phase === 'exit') this.counting('exiting', 1, () => this.run(top, top.phases.exit));
    else this.entering(1, () => this.runEnter(top));
  }

  private entering(times: number, walk: () => void): void {
    enterWalks++;
    try {
      this.counting('entering', times, walk);
    } finally {
      enterWalks--;
    }
  }

  private counting(phase: 'entering' | 'exiting', times: number, walk: () => void): void {
    const walks = walksOf(this.top.state.system);
    walks[phase]++;
    try {
      for (let time = 0; time < times; time++) onBehalfOf(this.top.state.object, walk);
    } finally {
      walks[phase]--;
      if (walks.entering + walks.exiting === 0) {
        for (const leaver of walks.leavers.splice(0)) leaver.withdraw();
      }
    }
  }

  // Children first, in every phase: a parent may then rely on their state.
  private enter(node: ResetNode): void {
    const isFirst = node.count++ === 0;
    for (const child of node.children) this.enter(child);
    if (!isFirst) return;
    this.runEnter(node);
    node.holdPending = true;
  }

  private runEnter(node: ResetNode): void {
    if (node.state.classState.extensions.length > 0) this.enterExtensions(node);
    this.run(node, node.phases.enter);
  }

  private enterExtensions({ state, leaving }: ResetNode): void {
    if (leaving || state.finalized) return;
    for (const extension of state.classState.extensions) {
      try {
        extension.entering?.(state);
      } catch (error) {
        this.failures.add(error);
      }
    }
  }

  private hold(node: ResetNode): void {
    // Another object's hold method has already released this one.
    if (node.count === 0) return;
    for (const child of node.children) this.hold(child);
    this.holdIfPending(node);
  }

  private holdIfPending(node: ResetNode): void {
    if (!node.holdPending) return;
    node.holdPending = false;
    this.run(node, node.phases.hold);
  }

  private exit(node: ResetNode): void {
    node.exiting = true;
    for (const child of node.children) this.exit(child);
    // Another object's hold method may release this one before its own hold has run.
    if (node.count === 1) this.holdIfPending(node);
    if (--node.count === 0) this.run(node, node.phases.exit);
    node.exiting = false;
  }

  private run(node: ResetNode, steps: readonly PhaseMethod[]): void {
    for (const step of steps) {
      if (node.leaving || node.state.finalized) return;
      try {
        runPhaseMethod(node.state, step, this.type);
      } catch (error) {
        this.failures.add(error);
      }
    }
  }
}
