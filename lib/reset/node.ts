import { systemSlot } from '../object/core/slots';
import { structure } from '../object/core/state';
import type { Attachment, ObjectState } from '../object/core/state';
import { resetChildrenOf } from './hierarchy';
import { phasesOf } from './phases';
import type { Phases } from './phases';

/** The walks under way in one system. */
interface Walks {
  entering: number;
  exiting: number;
  /** Nodes that left in mid-walk, whose counts can be put right only when it ends. */
  leavers: ResetNode[];
}

export const walksOf = systemSlot((): Walks => ({ entering: 0, exiting: 0, leavers: [] }));

const NONE: readonly ResetNode[] = [];

/**
 * One object's part in reset. Between walks, `count` is `asserted + pulses` plus the count of each
 * node in `parents`. So `children` are fixed while it is in reset, except where counts are moved too.
 */
export class ResetNode implements Attachment {
  readonly state: ObjectState;
  readonly phases: Phases;
  /** What errors and events name. The container around a machine shows that machine. */
  shown: ObjectState;
  count = 0;
  /** Outstanding calls of `assertReset` on this very object. */
  asserted = 0;
  /** Running calls of `reset` on it, which no `releaseReset` may cut short. */
  pulses = 0;
  holdPending = false;
  exiting = false;
  /** It is on its way out, so its methods no longer run. */
  leaving = false;

  /** Replaced, never changed, so that a walk may keep the one it started on. */
  children = NONE;
  readonly parents: ResetNode[] = [];
  private childrenVersion = -1;

  /** Scratch space for the check before each assertion. */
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
    // What a class names for itself may change at any time.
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
