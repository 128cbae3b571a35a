// The helpers of `typeqom/testing`, which play the role of QEMU's libqtest inside the process.
// `checkType` is here. The other files reach registers, watch lines, step time and give each test a
// fresh system.

import { checkOptions } from '../base/arguments';
import { QomError } from '../base/error';
import { busTypeOf } from '../device/bus-membership';
import { Device, realize, type Bus } from '../device/device';
import { unrealize } from '../device/unrealize';
import { Machine } from '../hardware/machine/machine';
import { isSystemMemory } from '../hardware/memory/region/memory-region';
import { stateOf, walkTree, type ObjectState } from '../object/core/state';
import { build } from '../object/create/build';
import { containerAt } from '../object/create/container-at';
import { create } from '../object/create/create';
import type { OpenClass, OpenProps, Props } from '../object/create/props';
import type { NamedProps } from '../object/properties/generated-names';
import { Container, swapDefaultSystem, System } from '../object/system/system';
import { onTrace } from '../object/system/trace';
import { detach, dropCreatorRef } from '../object/tree/lifetime';
import { reset } from '../reset/reset';
import { resettableType } from '../reset/resettable';
import type { Type } from '../type/core/type';
import type { TypeRef } from '../type/core/type-info';
import { listTypes } from '../type/queries/describe';
import { readyType } from '../type/registry/class-init';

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
/** The same for a class whose type is generic, or a union. */
export function checkType<Class extends new () => object, Members, Keys extends PropertyKey>(
  type: OpenClass<Class, Members, Keys>,
  options?: CheckTypeOptions<NoInfer<OpenProps<Class, Members, Keys>>>,
): void;
export function checkType(type: string, options?: CheckTypeOptions<NamedProps>): void;
export function checkType(ref: TypeRef, options: CheckTypeOptions<object> = {}): void {
  checkOptions(options, ['props', 'bus'], 'checkType');
  const type = readyType(ref);
  // A fault of the constructor would show in every later step too.
  let problems = inScratchSystem((check) => check.construct(type));
  if (problems.length === 0) problems = inScratchSystem((check) => check.live(type, options));
  if (problems.length === 0) return;
  const list = problems.map((problem) => `\n- ${problem}`).join('');
  throw new QomError('failed-check', `Type '${type.name}' does not clean up after itself:${list}`);
}

function inScratchSystem(run: (check: TypeCheck) => void): string[] {
  const check = new TypeCheck();
  const previous = swapDefaultSystem(check.system);
  try {
    run(check);
  } finally {
    swapDefaultSystem(previous);
  }
  return check.problems;
}

class TypeCheck {
  readonly system = new System();
  readonly problems: string[] = [];
  private readonly made: ObjectState[] = [];

  constructor() {
    onTrace(this.system, 'create', ({ object }) => this.made.push(stateOf(object)));
  }

  /** Checks that the constructor changes nothing else, since introspection creates objects too. */
  construct(type: Type): void {
    const before = inventoryOf(this.system);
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
    const before = inventoryOf(this.system);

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
    const unrealized = inventoryOf(this.system);
    if (state.device) realize(object, bus);
    if (state.type.conformsTo(resettableType)) {
      const realized = inventoryOf(this.system);
      reset(object);
      this.expectSame(realized, 'Reset', 'A reset should only restore state.');
    }
    if (!state.device || this.problems.length > 0) return;
    unrealize(object);
    this.expectSame(unrealized, 'Realize and unrealize', 'Undo that in unrealize().');
  }

  private expectSame(before: readonly string[], step: string, fix: string): void {
    for (const change of differences(before, inventoryOf(this.system))) {
      this.problems.push(`${step} ${change}. ${fix}`);
    }
  }

  private expectFinalized(step: string): void {
    for (const state of this.made) {
      // An object with a parent is alive because of that parent, which is reported instead.
      if (state.finalized || state.parent || isLibraryObject(state)) continue;
      const fix =
        state.creatorRef === 'held'
          ? 'Make it a child, or unref() it in finalize().'
          : 'Match each ref() with unref(), and make links to an ancestor { strong: false }.';
      this.problems.push(`After ${step}, ${describe(state)} is still alive. ${fix}`);
    }
  }
}

/** A new bus of the first concrete type that a device fits, unless it needs none. */
export function busFor(type: Type): Bus | undefined {
  const wanted = type.conformsTo(readyType(Device)) ? busTypeOf(type) : undefined;
  if (!wanted || wanted.name === 'System') return undefined;
  const name = wanted.isAbstract ? listTypes({ implements: wanted.name })[0]?.name : wanted.name;
  return name === undefined ? undefined : (create(name) as Bus);
}

/** The library makes these at first use and keeps them, so they are not leaks. */
const LIBRARY_TYPES = ['System', 'resettable-container'];

function isLibraryObject(state: ObjectState): boolean {
  const { type } = state;
  return type.class === Container || LIBRARY_TYPES.includes(type.name) || isSystemMemory(state);
}

/** One line for each object and added property in a system, so that two moments can be compared. */
function inventoryOf(system: System): string[] {
  const lines: string[] = [];
  for (const top of [stateOf(system.root), stateOf(system.internalRoot)]) {
    walkTree(top, (state) => {
      if (!isLibraryObject(state)) lines.push(describe(state));
      for (const property of state.extras?.properties?.values() ?? []) {
        // A bus's link to a device is left out, because a device stays on its bus after unrealize.
        if (!property.removedBy) lines.push(`property '${property.name}' of ${state.label()}`);
      }
    });
  }
  return lines;
}

function describe(state: ObjectState): string {
  const path = state.path();
  return `a '${state.type.name}'${path ? ` at ${path}` : ''}`;
}

/** Describes each line that one inventory has more often than the other. */
function differences(before: readonly string[], after: readonly string[]): string[] {
  const balance = new Map<string, number>();
  for (const line of before) balance.set(line, (balance.get(line) ?? 0) - 1);
  for (const line of after) balance.set(line, (balance.get(line) ?? 0) + 1);
  return [...balance]
    .filter(([, count]) => count !== 0)
    .map(([line, count]) => `${count > 0 ? 'added' : 'removed'} ${line}`);
}
