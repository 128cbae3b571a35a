import { refusePromise, running } from '../../type/hooks/chaining';
import { MAX_DEPTH } from '../../type/registry/class-init';
import { unregisteredType } from '../../type/registry/lookup';
import { QomError } from '../../base/error';
import { afterCleanUp } from '../../base/failures';
import type { Failures } from '../../base/failures';
import { refuseUnusable } from '../../type/core/instance';
import { parts } from '../../type/parts';
import type { Type } from '../../type/core/type';
import { applyProps } from '../properties/by-name';
import { adoptDeclared } from './declared-children';
import { applyGlobals } from '../system/globals';
import { beginChanges, passChanges, takeChanges, undoChanges } from '../core/journal';
import { detach, dropCreatorRef, finalize, undoAdoption } from '../tree/lifetime';
import { planOf } from '../properties/plan';
import { construction } from '../core/qom-object';
import { ObjectState } from '../core/state';
import type { System } from '../system/system';
import { isTraced, trace } from '../system/trace';
import { attach } from '../tree/children';
import { userCreatableType } from './user-creatable';
import type { UserCreatable } from './user-creatable';

/** How to finish a new object. */
export interface Order {
  readonly props?: object | undefined;
  readonly parent?: ObjectState | undefined;
  readonly name?: string | undefined;
  /** Stop after `postInit`: the object is only to be looked at. */
  readonly bare?: boolean;
  readonly allowAbstract?: boolean;
}

/** Below this nesting, the stack is not worth measuring. */
const SHALLOW = 32;
const SPARE_STACK_WORDS = 8192;

let nesting = 0;

/** The objects that running constructors have made, which are lost if one of those throws. */
const made: ObjectState[] = [];

/** Makes one object. If any step throws, all of them are undone. */
export function build(type: Type, system: System, order?: Order): ObjectState {
  checkBuildable(type, order);
  const state = new ObjectState(planOf(type), system);
  const outerPending = construction.pending;
  const outerObject = running.object;
  const madeBefore = made.length;
  const mark = beginChanges();
  let isConstructed = false;
  nesting++;
  try {
    construction.pending = state;
    new (type.class as new () => object)();
    isConstructed = true;
    assemble(state);
    if (!order?.bare) configure(state, order);
    if (isTraced(state.system, 'create')) trace(state.system, 'create', { object: state.object });
    // A hook may have dropped the last reference.
    if (state.finalized) refuseUnusable(state.object);
  } catch (error) {
    throw undoBuild(error, state, isConstructed, mark, madeBefore);
  } finally {
    nesting--;
    construction.pending = outerPending;
    running.object = outerObject;
  }
  passChanges();
  if (nesting > 0) made.push(state);
  else if (made.length > 0) made.length = 0;
  return state;
}

function checkBuildable(type: Type, order: Order | undefined): void {
  if (type.isAbstract && !order?.allowAbstract) {
    throw new QomError(
      'abstract-type',
      `Cannot create a '${type.name}': it is ${type.isInterface ? 'an interface' : 'abstract'}. ` +
        `listTypes({ implements: '${type.name}' }) shows the types to choose from.`,
    );
  }
  if (type.unregistered) throw unregisteredType(type);
  if (nesting >= MAX_DEPTH || (nesting >= SHALLOW && !hasStackToSpare())) {
    throw new QomError(
      'too-deep',
      `Creating a '${type.name}' nests over ${nesting} constructors. If it has itself as a ` +
        'child, make that a link; otherwise build the tree in a loop.',
    );
  }
}

/** Long hook chains can fill the stack below the depth limit, and leave none for the undoing. */
function hasStackToSpare(): boolean {
  try {
    Reflect.apply(() => undefined, undefined, new Array(SPARE_STACK_WORDS));
    return true;
  } catch {
    return false;
  }
}

function assemble(state: ObjectState): void {
  const { plan, object } = state;
  if (!plan.provenSound) plan.checkSound(object);
  if (plan.hasMembersToSetUp) setUpMembers(state);
  if (plan.hasPostInit) object['postInit']();
  if (state.life === 'constructing') state.life = 'alive';
}

function setUpMembers(state: ObjectState): void {
  const { plan } = state;
  // A generated constructor has run these itself.
  if (state.type.info.class) for (const initialise of plan.initialisers) initialise(state);
  for (const accessor of plan.accessors) accessor.adoptInitialValue(state);
  for (const extension of plan.extensions) extension.constructed?.(state);
  for (const child of plan.children) adoptDeclared(state, child, build);
  for (const alias of plan.aliases) parts.forwardDeclared!(state, alias);
}

function configure(state: ObjectState, order: Order | undefined): void {
  applyGlobals(state);
  if (order?.props !== undefined) applyProps(state, order.props);
  if (order?.parent) attach(order.parent, order.name ?? `${state.type.name}[*]`, state);
  // What realizes is checked then, since its parent may still be setting it up.
  if (!state.device && state.plan.required.length > 0) verifyRequired(state);
  if (state.type.conformsTo(userCreatableType)) {
    const result: unknown = (state.object as UserCreatable).complete?.();
    refusePromise(result, { className: state.type.className, method: 'complete' }, state.object);
  }
}

function verifyRequired(state: ObjectState): void {
  for (const property of state.plan.required) property.verify(state);
}

/** Kept out of `build`, where its closure would cost every object an allocation. */
function undoBuild(
  error: unknown,
  state: ObjectState,
  isConstructed: boolean,
  mark: number,
  madeBefore: number,
): unknown {
  // Leaving a parent must not finalize it while it still has what it was lent.
  state.refs++;
  const changes = takeChanges(mark);
  return afterCleanUp(error, (failures) => {
    undoChanges(changes, state.createdAt, failures);
    abandon(state, isConstructed, made.splice(madeBefore), failures);
  });
}

/** Ends an object that failed to build, with all that was made for it and nothing that was lent. */
function abandon(
  state: ObjectState,
  isConstructed: boolean,
  madeForIt: ObjectState[],
  failures: Failures,
): void {
  failures.attempt(() => detach(state));
  for (const maker of [state, ...madeForIt]) {
    for (const child of maker.children?.values() ?? []) {
      if (child.createdAt > state.createdAt) continue;
      failures.attempt(() => undoAdoption(child, state.createdAt));
    }
  }
  if (state.object !== undefined) failures.attempt(() => finalize(state, isConstructed));
  for (const orphan of madeForIt.reverse()) {
    failures.attempt(() => dropCreatorRef(orphan));
  }
}
