// The object layer: objects, their properties, and the tree that they form. It is the half of QEMU's
// include/qom/object.h that is about instances; lib/type is the half about types.
//
//   core/        QomObject, the hidden state of each object, and the journal that undoes failed work
//   paths/       following a path such as /machine/uart through children and links
//   tree/        children, properties added to one object, references and finalization
//   properties/  values, links and aliases, and access to them by name
//   system/      one tree with its global properties and trace listeners
//   create/      making an object, which uses all of the above
import { QomError } from '../../base/error';
import { BRAND, INITIALISE, STATE, THIS_COPY } from '../../type/core/type';
import type { InstanceRecord, Type } from '../../type/core/type';
import { running } from '../../type/hooks/chaining';
import { resolveKind } from '../../type/kinds/kind';
import { registerBuiltIn } from '../../type/registry/register';

/** The hidden state that `construct` has prepared for the constructor that it is about to call. */
let pending: (InstanceRecord & { object: object }) | undefined;

/** Runs the constructors of a new object. The root one ties the object to `state`. */
export function construct(state: InstanceRecord): void {
  const outer = pending;
  pending = state;
  try {
    new (state.type.class as new () => object)();
  } finally {
    pending = outer;
  }
}

/** The root type, `object`. Objects come from `create`, not from `new`. QEMU: `Object`. */
export abstract class QomObject {
  // The constructor assigns this, because V8 is slow to define a field that many subclasses share.
  /** @internal */
  declare readonly [STATE]: InstanceRecord;

  constructor() {
    const state = pending;
    if (state === undefined || state.type.class !== new.target) {
      const { name } = new.target;
      throw new QomError(
        'direct-construction',
        `new ${name}() would skip its children, properties and hooks. Use create(${name}).`,
      );
    }
    pending = undefined;
    running.object = state.object = this;
    this[STATE] = state;
  }

  /**
   * A hook that runs after every constructor, once children are adopted and before properties are
   * set. QEMU: `instance_post_init`.
   */
  protected postInit(): void {}

  /**
   * A hook that runs when the object is about to leave its parent. QEMU: `ObjectClass.unparent`.
   */
  protected unparent(): void {}

  /**
   * A hook that runs when the last reference has gone, after properties and children are released.
   * QEMU: `instance_finalize`.
   */
  protected finalize(): void {}

  /** @internal The constructor generated for a type without a class calls this. */
  [INITIALISE](type: Type): void {
    const { initialisers } = type.classState as {
      initialisers: ((state: InstanceRecord) => void)[];
    };
    for (const initialise of initialisers) initialise(this[STATE]);
  }
}

/**
 * The library's interfaces extend this, so that to the compiler they have `QomObject`'s members.
 * TypeScript would otherwise refuse `implements Resettable` on a class that has none of that
 * interface's optional methods.
 */
export const ObjectInterface = Object as unknown as abstract new () => QomObject;

Object.defineProperty(QomObject.prototype, BRAND, { value: THIS_COPY });

registerBuiltIn({
  name: 'object',
  class: QomObject,
  abstract: true,
  properties: [
    {
      name: 'type',
      kind: { ...resolveKind('str'), name: 'string' },
      get: (object) => object[STATE].type.name,
    },
  ],
  hooks: ['postInit', 'unparent', 'finalize'].map((method) => ({ method, empty: true })),
});
