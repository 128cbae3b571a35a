import type { QomObject } from '../object/qom-object';
import { registerBuiltIn } from '../type/register';

/** Why a reset happens. A device treats a type that it does not know as `'cold'`. */
export type ResetType = 'cold' | 'wakeup' | 'snapshot-load' | (string & Record<never, never>);

/** The interface of objects with `@resetPhase` methods. Devices, buses and machines have it. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- explained below
export abstract class Resettable {
  /** Names further objects that reset with this one. Its resettable children do so anyway. */
  resetChildren?(): Iterable<object | undefined>;
}

// TypeScript refuses `implements` of a type whose members are all optional and all left out.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface Resettable extends QomObject {}

export const resettableType = registerBuiltIn({
  name: 'resettable',
  parent: 'interface',
  class: Resettable,
});
