import { running } from '../../type/hooks/chaining';
import { QomError } from '../../base/error';
import { registerBuiltIn } from '../../type/registry/register';
import { BRAND, INITIALISE, STATE, THIS_COPY } from '../../type/core/type';
import type { Type } from '../../type/core/type';
import { resolveKind } from '../../type/kinds/kind';
import type { Plan } from '../properties/plan';
import type { ObjectState } from './state';

/** The record that `create` has prepared for the constructor which it is about to call. */
export const construction: { pending: ObjectState | undefined } = { pending: undefined };

/** The root type, `object`. Objects come from `create`, which calls the constructor. */
export abstract class QomObject {
  // Assigned, not a class field: V8 is slow to define a field that many subclasses share.
  /** @internal */
  declare readonly [STATE]: ObjectState;

  constructor() {
    const state = construction.pending;
    if (state === undefined || state.type.class !== new.target) {
      const { name } = new.target;
      throw new QomError(
        'direct-construction',
        `new ${name}() would skip its children, properties and hooks. Use create(${name}).`,
      );
    }
    construction.pending = undefined;
    running.object = state.object = this;
    this[STATE] = state;
  }

  /** Hook: runs after every constructor, once children are adopted and before properties are set. */
  protected postInit(): void {}

  /** Hook: runs when the object is about to leave its parent, while it still has its path. */
  protected unparent(): void {}

  /** Hook: runs at the last reference, after properties and children are released. */
  protected finalize(): void {}

  /** @internal */
  [INITIALISE](type: Type): void {
    for (const initialise of (type.plan as Plan).initialisers) initialise(this[STATE]);
  }
}

/**
 * The base of the library's interfaces, for the compiler alone: it refuses `implements` of a type
 * whose members are all optional and all left out.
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
