// The steps that make one object, in order: the constructors; declared children and aliases; `postInit`;
// global properties; `props`; joining the parent; `complete`. `create` checks its arguments and calls this.
import { QomError } from '../../base/error';
import { afterCleanUp, type Failures } from '../../base/failures';
import { refuseUnusable } from '../../type/core/instance';
import type { Type } from '../../type/core/type';
import { refusePromise, running } from '../../type/hooks/chaining';
import { MAX_DEPTH } from '../../type/registry/class-init';
import { unregisteredType } from '../../type/registry/lookup';
import {
  beginChanges,
  isOwnWork,
  noteAuthor,
  passChanges,
  takeOwnChanges,
  undoChanges,
} from '../core/journal';
import { construct } from '../core/qom-object';
import { ObjectState } from '../core/state';
import { prepareClass, type PreparedClass } from '../properties/prepared-class';
import { applyGlobals } from '../system/globals';
import type { System } from '../system/system';
import { isTraced, trace, warn } from '../system/trace';
import { attach } from '../tree/children';
import {
  detach,
  dropCreatorRef,
  finalize,
  finalizeWithoutHook,
  undoAdoption,
} from '../tree/lifetime';
import { forwardDeclared } from './declared-aliases';
import { adoptDeclared } from './declared-children';
import { applyProps, applyTextProps } from './props';
import { keepReplacedChildren, noteInheritedChildren } from './replaced-children';
import { userCreatableType, type UserCreatable } from './user-creatable';

export interface BuildOptions {
  readonly props?: object | undefined;
  readonly text?: object | undefined;
  readonly parent?: ObjectState | undefined;
  readonly name?: string | undefined;
  /** Stops after `postInit`, for an object that is only to be looked at. */
  readonly bare?: boolean;
  readonly allowAbstract?: boolean;
}

/** With fewer nested calls of `build` than this, the stack cannot be near its end. */
const SHALLOW = 32;
const SPARE_STACK_WORDS = 8192;

let nesting = 0;

/** The objects made during the running calls of `build`. A call that fails ends those it made. */
const made: ObjectState[] = [];

/** Makes one object. If any step throws, all of them are undone. */
export function build(type: Type, system: System, options?: BuildOptions): ObjectState {
  checkBuildable(type, options);
  const prepared = prepareClass(type);
  const state = new ObjectState(prepared, system);
  const outerObject = running.object;
  if (nesting > 0) noteInheritedChildren(outerObject);
  const madeBefore = made.length;
  const mark = beginChanges();
  let isConstructed = false;
  nesting++;
  try {
    construct(state);
    isConstructed = true;
    assemble(state, prepared);
    if (!options?.bare) configure(state, prepared, options);
    if (isTraced(state.system, 'create')) trace(state.system, 'create', { object: state.object });
    // A hook may have dropped the last reference.
    if (state.finalized) refuseUnusable(state.object);
  } catch (error) {
    throw undoBuild(error, state, isConstructed, mark, madeBefore);
  } finally {
    nesting--;
    running.object = outerObject;
  }
  passChanges();
  if (nesting > 0) {
    made.push(state);
    noteAuthor(state);
  } else if (made.length > 0) made.length = 0;
  return state;
}

function checkBuildable(type: Type, options: BuildOptions | undefined): void {
  if (type.isAbstract && !options?.allowAbstract) {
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

/**
 * Whether enough stack is left to undo a failure. Deep chains of hooks can use it up before the
 * limit on nesting is reached. The test is a call with very many arguments.
 */
function hasStackToSpare(): boolean {
  try {
    Reflect.apply(() => undefined, undefined, new Array(SPARE_STACK_WORDS));
    return true;
  } catch {
    return false;
  }
}

function assemble(state: ObjectState, prepared: PreparedClass): void {
  prepared.checkFields(state.object);
  if (prepared.hasMembersToSetUp) setUpMembers(state, prepared);
  if (prepared.hasPostInit) state.object['postInit']();
  if (state.intendedChildren) keepReplacedChildren(state);
  if (state.life === 'constructing') state.life = 'alive';
}

function setUpMembers(state: ObjectState, prepared: PreparedClass): void {
  // A type without a class has a generated constructor, which has run the initialisers already.
  if (state.type.info.class) for (const initialise of prepared.initialisers) initialise(state);
  for (const accessor of prepared.accessors) accessor.adoptInitialValue(state);
  for (const extension of prepared.extensions) extension.constructed?.(state);
  for (const child of prepared.children) adoptDeclared(state, child, build);
  for (const alias of prepared.aliases) forwardDeclared(state, alias);
}

function configure(
  state: ObjectState,
  prepared: PreparedClass,
  options: BuildOptions | undefined,
): void {
  while (prepared.warnings.length > 0) warn(state.system, prepared.warnings.shift()!);
  applyGlobals(state);
  if (options?.props !== undefined) applyProps(state, options.props);
  if (options?.text !== undefined) applyTextProps(state, options.text);
  if (options?.parent) attach(options.parent, options.name ?? `${state.type.name}[*]`, state);
  // A device's required properties are checked at realize, since its parent may set them later.
  if (!state.device) for (const property of prepared.required) property.verify(state);
  if (state.type.conformsTo(userCreatableType)) {
    const result: unknown = (state.object as UserCreatable).complete?.();
    refusePromise(result, { className: state.type.className, method: 'complete' }, state.object);
  }
}

/** Undoes a failed `build`, and returns the error to throw. */
function undoBuild(
  error: unknown,
  state: ObjectState,
  isConstructed: boolean,
  mark: number,
  madeBefore: number,
): unknown {
  // This reference keeps the object alive until the children that it was lent have been given back.
  state.refs++;
  const changes = takeOwnChanges(mark, state, state.createdAt);
  return afterCleanUp(error, (failures) => {
    undoChanges(changes, state.createdAt, failures);
    const own = made.splice(madeBefore).filter((each) => isOwnWork(each, state, state.createdAt));
    abandon(state, isConstructed, own, failures);
  });
}

/**
 * Ends an object that failed to build, and the objects that were made for it. A child that existed
 * before goes back to its creator.
 */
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
  const end = isConstructed ? finalize : finalizeWithoutHook;
  if (state.object !== undefined) failures.attempt(() => end(state));
  for (const orphan of madeForIt.reverse()) {
    failures.attempt(() => dropCreatorRef(orphan));
  }
}
