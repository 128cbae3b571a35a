// How the library's own state joins a snapshot. A load has two phases. `prepare` checks the data
// against the live machine, throws if it does not fit, and changes nothing. It returns a `Commit`,
// which runs after the machine's reset and writes the state. A commit must not fail, run a device's
// code or make an edge on a line.
import type { Machine } from '../../hardware/machine/machine';
import type { ObjectState } from '../../object/core/state';
import type { System } from '../../object/system/system';
import type { Data } from './data';

export type Commit = () => void;

/** A save in progress. */
export interface Saving {
  readonly machine: Machine;
  readonly system: System;
  /** Every object of the system's tree but the back ends, parents first. */
  readonly objects: readonly ObjectState[];
  /** The number of a value that a field holds. The fields are walked before any part is saved. */
  idOf(value: object): number | undefined;
  /** Fails the save, naming the member or object in hand. `problem` reads "is …" or "has …". */
  refuse(problem: string): never;
}

/** A load that is being prepared. */
export interface Loading {
  readonly machine: Machine;
  readonly system: System;
  /** Every object of the system's tree but the back ends, parents first. */
  readonly objects: readonly ObjectState[];
  /** The live value for a number from `Saving.idOf`. Parts may ask; kinds may not. */
  valueOf(id: number): object | undefined;
  /** Refuses the snapshot, naming the member or object in hand. `problem` reads "is …" or "has …". */
  refuse(problem: string): never;
  /** Reports something once the load has succeeded. */
  warn(message: string): void;
}

/** A class of the library whose objects sit in fields, such as `Timer`. The walk stops at them. */
export interface ValueKind<Value extends object = object> {
  /** Stands in the snapshot, so it never changes. */
  readonly name: string;
  matches(value: object): boolean;
  save(value: Value, saving: Saving): Data;
  /**
   * Whether `live` can stand for the saved value. If it cannot, `make` gives one in its place. With
   * `mayBeConstant`, other code may rely on what `live` holds, so it should not be changed.
   */
  fits?(live: Value, data: Data, loading: Loading, mayBeConstant?: boolean): boolean;
  /** `live` is the value that the machine holds in the same place. */
  prepare(live: Value, data: Data, loading: Loading): Commit;
  /** Makes a value for a place where the machine has none. Without this, such a load is refused. */
  make?(data: Data, loading: Loading): Value;
}

/** State that the library keeps about an object, such as its reset count or its RAM. */
export interface ObjectPart {
  /** Stands in the snapshot, so it never changes. */
  readonly name: string;
  /** Gives `undefined` for an object that has nothing to save. */
  save(state: ObjectState, saving: Saving): Data | undefined;
  /** Runs for every object, with `undefined` where `save` gave that. */
  prepare(state: ObjectState, data: Data | undefined, loading: Loading): Commit | undefined;
}

/** State that belongs to the whole system, such as virtual time. */
export interface SystemPart {
  /** Stands in the snapshot, so it never changes. */
  readonly name: string;
  save(saving: Saving): Data;
  prepare(data: Data | undefined, loading: Loading): Commit;
}

/** All of the library's state. Fields are committed first, then these lists, each in its order. */
export interface LibraryState {
  readonly kinds: readonly ValueKind[];
  readonly objectParts: readonly ObjectPart[];
  readonly systemParts: readonly SystemPart[];
}
