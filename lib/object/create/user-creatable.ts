import { registerBuiltIn } from '../../type/registry/register';
import { ObjectInterface } from '../core/qom-object';

/**
 * The interface of objects that `addObject`, and so a machine's user, may create. QEMU:
 * `UserCreatableClass`.
 */
export abstract class UserCreatable extends ObjectInterface {
  /** Runs last in `create`, with the properties set and the parent joined. It may throw. */
  complete?(): void;

  /** Returns false to make `removeObject` refuse. */
  canBeDeleted?(): boolean;
}

export const userCreatableType = registerBuiltIn({
  name: 'user-creatable',
  parent: 'interface',
  class: UserCreatable,
});
