import { QomError } from '../../../base/error';
import type { QomObject } from '../../../object/core/qom-object';

/** Hands the owner and index to the constructor, so that subclasses need not pass them on. */
let pending: { owner: QomObject; index: number } | undefined;

/**
 * Registers that repeat or nest, such as those of one channel, with their own state and hooks.
 * `@registerGroup` makes them, once the device's constructors have run.
 */
export abstract class RegisterGroup<Owner extends QomObject = QomObject> {
  /** The device, however deep the group is nested. */
  readonly owner: Owner;
  /** Its index in its array, or 0. */
  readonly index: number;

  constructor() {
    if (!pending) {
      throw new QomError(
        'direct-construction',
        `new ${new.target.name}() has no device. Write @registerGroup(offset, ${new.target.name}) ` +
          'on a field with no initializer.',
      );
    }
    this.owner = pending.owner as Owner;
    this.index = pending.index;
    pending = undefined;
  }
}

export function makeGroup(Group: new () => RegisterGroup, owner: QomObject, index: number): object {
  const outer = pending;
  pending = { owner, index };
  try {
    return new Group();
  } finally {
    pending = outer;
  }
}
