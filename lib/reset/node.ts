import { systemSlot } from '../object/core/slots';
import { structure, type Attachment, type ObjectState } from '../object/core/state';
import { resetChildrenOf } from './hierarchy';
import { phasesOf, type Phases } from './phases';

/** How many enter and exit phases are running in one system. */
interface Walks {
  entering: number;
  exiting: number;
  /** Nodes withdrawn during such a phase. Their counts are corrected when it ends. */
  leavers: ResetNode[];
}

export const walksOf = systemSlot((): Walks => ({ entering: 0, exiting: 0, leavers: [] }));

const NONE: readonly ResetNode[] = [];

/**
 * One object's reset state. `count` is how many resets it is in: its own (`asserted + pulses`) plus
 * those of each node in `parents`. To keep that sum true, `children` is not recomputed during a
 * reset. QEMU: `ResettableState`.
 */
export class ResetNode implements Attachment {
  readonly state: ObjectState;
  readonly phases: Phases;
  /** The object that errors and events name. For a machine's container, that is the machine. */
  shown: ObjectState;
  count = 0;
  /** Outstanding calls of `assertReset` on this very object. */
  asserted = 0;
  /** Running calls of `reset` on it, which no `releaseReset` may cut short. */
  pulses = 0;
  holdPending = false;
  exiting = false;
  /** Set when it is withdrawn during a walk, so that its remaining methods do not run. */
  leaving = false;

  /** Changes replace this array, so that a loop over the old one is not disturbed. */
  children = NONE;
  readonly parents: ResetNode[] = [];
  private childrenVersion = -1;

  /** For `checkAssertion`: the last check to reach this node, the one now below it, and a count. */
  checkedIn = 0;
  openIn = 0;
  visits = 0;

  constructor(state: ObjectState) {
    this.state = this.shown = state;
    this.phases = phasesOf(state.type);
  }

  refreshChildren(): void {
    if (this.childrenVersion === structure.version) return;
    const children = resetChildrenOf(this.state).map(nodeOf);
    this.forgetChildren();
    this.children = children;
    for (const child of children) child.parents.push(this);
    // The result of `resetChildren()` may change at any time, so it is never cached.
    if (!('resetChildren' in this.state.object)) this.childrenVersion = structure.version;
  }

  addChild(child: ResetNode): void {
    this.children = [child, ...this.children];
    this.childrenVersion = -1;
    child.parents.push(this);
  }

  removeChild(child: ResetNode): void {
    this.children = this.children.filter((other) => other !== child);
    this.childrenVersion = -1;
    child.parents.splice(child.parents.indexOf(this), 1);
  }

  private forgetChildren(): void {
    for (const child of this.children) child.parents.splice(child.parents.indexOf(this), 1);
    this.children = NONE;
    this.childrenVersion = -1;
  }

  /** Takes this node out of every reset, without running a phase. */
  withdraw(): void {
    const walks = walksOf(this.state.system);
    this.leaving = walks.entering + walks.exiting > 0;
    if (this.leaving) return void walks.leavers.push(this);
    for (const parent of [...this.parents]) {
      if (parent.count > 0) parent.removeChild(this);
      else parent.forgetChildren();
    }
    this.drop(this.count);
    this.asserted = this.pulses = 0;
    this.forgetChildren();
  }

  private drop(amount: number): void {
    if (amount === 0) return;
    this.count -= amount;
    if (this.count === 0) this.holdPending = false;
    for (const child of this.children) child.drop(amount);
  }

  finalizing(): void {
    this.withdraw();
  }
}

export function peekNode(state: ObjectState | undefined): ResetNode | undefined {
  return state?.reset as ResetNode | undefined;
}

export function nodeOf(state: ObjectState): ResetNode {
  return (state.reset ??= new ResetNode(state)) as ResetNode;
}
