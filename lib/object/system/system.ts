import { running } from '../../type/hooks/chaining';
import { peekRecord } from '../../type/core/instance';
import { BRAND, THIS_COPY } from '../../type/core/type';
import { makeContainer } from '../create/container-at';
import type { QomObject } from '../core/qom-object';
import { SLOTS } from '../core/slots';
import { stateOf } from '../core/state';
import type { ObjectState } from '../core/state';

/** One world: a tree of objects with its own globals and time. Systems share only their types. */
export class System {
  /** @internal */
  declare readonly [SLOTS]: unknown[];
  /** The container at `/`. */
  readonly root: QomObject;
  /** A parent for objects that no path should reach. */
  readonly internalRoot: QomObject;

  constructor() {
    Object.defineProperty(this, SLOTS, { value: [] });
    this.root = makeRoot(this);
    this.internalRoot = makeRoot(this);
    for (const name of ['objects', 'chardevs', 'backend']) {
      makeContainer(this, stateOf(this.root), name);
    }
  }
}

Object.defineProperty(System.prototype, BRAND, { value: THIS_COPY });

function makeRoot(system: System): QomObject {
  const root = makeContainer(system);
  // The system keeps this reference, so no unref() can take it.
  root.creatorRef = 'dropped';
  return root.object;
}

let defaultSystem: System | undefined;

/** The system of the running hook or constructor, or else the default one. */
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

/** Runs `step` as if it were a hook of `object`. */
export function onBehalfOf<Result>(object: object, step: () => Result): Result {
  const outer = running.object;
  running.object = object;
  try {
    return step();
  } finally {
    running.object = outer;
  }
}
