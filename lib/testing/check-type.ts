import type { Bus } from '../device/bus';
import { Device } from '../device/device';
import { busTypeOf } from '../device/bus-membership';
import { realize } from '../device/realize';
import { unrealize } from '../device/unrealize';
import { Machine } from '../hardware/machine/machine';
import { build } from '../object/create/build';
import { containerAt } from '../object/create/container-at';
import { create } from '../object/create/create';
import { detach, dropCreatorRef } from '../object/tree/lifetime';
import type { Props } from '../object/create/props';
import type { NamedProps } from '../object/properties/generated-names';
import { stateOf } from '../object/core/state';
import type { ObjectState } from '../object/core/state';
import { swapDefaultSystem, System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import { reset } from '../reset/reset';
import { resettableType } from '../reset/resettable';
import { checkOptions } from '../base/arguments';
import { readyType } from '../type/registry/class-init';
import { listTypes } from '../type/queries/describe';
import { QomError } from '../base/error';
import type { Type } from '../type/core/type';
import type { TypeRef } from '../type/core/type-info';
import { describe, differences, isFurniture, snapshotOf } from './inventory';

/** What `checkType` needs for a type that cannot be realized as it is. */
export interface CheckTypeOptions<P> {
  /** Runs in the scratch system, so that it can create what the links need. */
  props?(): P;
  /** The default is a new bus of the first concrete type that fits. */
  bus?(): Bus;
}

/**
 * Takes a type through create, realize, reset, unrealize and finalize in a scratch system, and throws
 * a list of all that it leaked or changed outside itself.
 *
 * ```ts
 * it('leaves nothing behind', () => checkType(Counter));
 * ```
 */
export function checkType<T extends object>(
  type: new () => T,
  options?: CheckTypeOptions<NoInfer<Props<T>>>,
): void;
export function checkType(type: string, options?: CheckTypeOptions<NamedProps>): void;
export function checkType(ref: TypeRef, options: CheckTypeOptions<object> = {}): void {
  checkOptions(options, ['props', 'bus'], 'checkType');
  const type = readyType(ref);
  // A fault of the constructor would show in every later step too.
  let problems = inScratchSystem((trial) => trial.construct(type));
  if (problems.length === 0) problems = inScratchSystem((trial) => trial.live(type, options));
  if (problems.length === 0) return;
  const list = problems.map((problem) => `\n- ${problem}`).join('');
  throw new QomError('failed-check', `Type '${type.name}' does not clean up after itself:${list}`);
}

function inScratchSystem(run: (trial: Trial) => void): string[] {
  const trial = new Trial();
  const previous = swapDefaultSystem(trial.system);
  try {
    run(trial);
  } finally {
    swapDefaultSystem(previous);
  }
  return trial.problems;
}

class Trial {
  readonly system = new System();
  readonly problems: string[] = [];
  private readonly made: ObjectState[] = [];

  constructor() {
    onTrace(this.system, 'create', ({ object }) => this.made.push(stateOf(object)));
  }

  /** Introspection makes and drops objects, so a constructor must touch nothing else. */
  construct(type: Type): void {
    const before = snapshotOf(this.system);
    const state = build(type, this.system, { bare: true });
    this.expectSame(before, 'Creating it', 'Do that in realize().');
    dropCreatorRef(state);
    this.expectFinalized('unref()');
  }

  live(type: Type, options: CheckTypeOptions<object>): void {
    const props = options.props?.();
    const bus = options.bus?.() ?? busFor(type);
    const fixtures = this.made.splice(0);
    const refsBefore = fixtures.map(({ refs }) => refs);
    const before = snapshotOf(this.system);

    const isMachine = type.conformsTo(readyType(Machine));
    const parent = stateOf(isMachine ? this.system.root : containerAt(this.system, '/objects'));
    const state = build(type, this.system, {
      props,
      parent,
      name: isMachine ? 'machine' : 'checked',
    });
    // Twice, to show that it can start again.
    this.cycle(state, bus);
    if (this.problems.length === 0) this.cycle(state, bus);
    detach(state);
    if (this.problems.length > 0) return;

    this.expectFinalized('unparent()');
    if (this.problems.length === 0) this.expectSame(before, 'Its life', 'Undo that in finalize().');
    for (const [index, fixture] of fixtures.entries()) {
      if (!state.finalized || fixture.refs <= refsBefore[index]!) continue;
      this.problems.push(
        `It kept a reference to ${describe(fixture)}. Match each ref() with unref().`,
      );
    }
  }

  private cycle(state: ObjectState, bus: Bus | undefined): void {
    const { object } = state;
    const unrealized = snapshotOf(this.system);
    if (state.device) realize(object, bus);
    if (state.type.conformsTo(resettableType)) {
      const realized = snapshotOf(this.system);
      reset(object);
      this.expectSame(realized, 'Reset', 'A reset should only restore state.');
    }
    if (!state.device || this.problems.length > 0) return;
    unrealize(object);
    this.expectSame(unrealized, 'Realize and unrealize', 'Undo that in unrealize().');
  }

  private expectSame(before: readonly string[], step: string, fix: string): void {
    for (const change of differences(before, snapshotOf(this.system))) {
      this.problems.push(`${step} ${change}. ${fix}`);
    }
  }

  private expectFinalized(step: string): void {
    for (const state of this.made) {
      // What has a parent is kept by that, which is the one to report.
      if (state.finalized || state.parent || isFurniture(state)) continue;
      const fix =
        state.creatorRef === 'held'
          ? 'Make it a child, or unref() it in finalize().'
          : 'Match each ref() with unref(), and make links to an ancestor { strong: false }.';
      this.problems.push(`After ${step}, ${describe(state)} is still alive. ${fix}`);
    }
  }
}

function busFor(type: Type): Bus | undefined {
  const wanted = type.conformsTo(readyType(Device)) ? busTypeOf(type) : undefined;
  if (!wanted || wanted.name === 'System') return undefined;
  const name = wanted.isAbstract ? listTypes({ implements: wanted.name })[0]?.name : wanted.name;
  return name === undefined ? undefined : (create(name) as Bus);
}
