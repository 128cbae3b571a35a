import { ObjectInterface } from '../object/core/qom-object';
import { registerBuiltIn } from '../type/registry/register';

/** Why a reset happens. A device treats a type that it does not know as `'cold'`. */
export type ResetType = 'cold' | 'wakeup' | 'snapshot-load' | (string & Record<never, never>);

/**
 * The interface of objects with `@resetPhase` methods. Devices, buses and machines have it.
 * QEMU: `TYPE_RESETTABLE_INTERFACE`.
 */
export abstract class Resettable extends ObjectInterface {
  /** Names further objects that reset with this one. Its resettable children do so anyway. */
  resetChildren?(): Iterable<object | undefined>;
}

export const resettableType = registerBuiltIn({
  name: 'resettable',
  parent: 'interface',
  class: Resettable,
});
