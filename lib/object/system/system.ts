import { peekRecord } from '../../type/core/instance';
import { BRAND, THIS_COPY } from '../../type/core/type';
import { running } from '../../type/hooks/chaining';
import { readyType } from '../../type/registry/class-init';
import { registerBuiltIn } from '../../type/registry/register';
import { unrecorded } from '../core/journal';
import { construct, QomObject } from '../core/qom-object';
import { ObjectState, SLOTS, stateOf } from '../core/state';
import { prepareClass } from '../properties/prepared-class';
import { attach } from '../tree/children';

/** The type `container`: an object that only holds children. */
export class Container extends QomObject {}

registerBuiltIn({ name: 'container', class: Container });

/**
 * A tree of objects with its own global properties and virtual time. QEMU has one for the whole
 * process; here there can be many, which share only their types.
 */
export class System {
  /** @internal */
  declare readonly [SLOTS]: unknown[];
  /** The container at `/`. QEMU: `object_get_root`. */
  readonly root: QomObject;
  /** A parent for objects that no path should reach. QEMU: `object_get_internal_root`. */
  readonly internalRoot: QomObject;

  constructor() {
    Object.defineProperty(this, SLOTS, { value: [] });
    this.root = makeRoot(this);
    this.internalRoot = makeRoot(this);
    for (const name of ['objects', 'chardevs', 'backend']) {
      unrecorded(() => attach(stateOf(this.root), name, emptyContainer(this)));
    }
  }
}

Object.defineProperty(System.prototype, BRAND, { value: THIS_COPY });

/** A container has no members to set up, and a new system no globals, so this needs no `create`. */
function emptyContainer(system: System): ObjectState {
  const state = new ObjectState(prepareClass(readyType(Container)), system);
  onBehalfOf(system, () => construct(state));
  state.life = 'alive';
  return state;
}

function makeRoot(system: System): QomObject {
  const root = emptyContainer(system);
  // The system keeps this reference, so no unref() can take it.
  root.creatorRef = 'dropped';
  return root.object;
}

/** The system that an object belongs to. */
export function systemOf(object: object): System {
  return stateOf(object).system;
}

let defaultSystem: System | undefined;

/**
 * The system for a new object: that of the object whose code is running, or else the default one.
 */
export function currentSystem(): System {
  const owner = peekRecord(running.object) as ObjectState | undefined;
  return owner?.system ?? (defaultSystem ??= new System());
}

/** Makes `next` the default system, and returns the one that it replaces. */
export function swapDefaultSystem(next: System | undefined): System | undefined {
  const previous = defaultSystem;
  defaultSystem = next;
  return previous;
}

/** Runs `step` as if it were a hook of `object`, so that what it creates joins that system. */
export function onBehalfOf<Result>(object: object, step: () => Result): Result {
  const outer = running.object;
  running.object = object;
  try {
    return step();
  } finally {
    running.object = outer;
  }
}
