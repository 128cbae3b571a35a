import { QomError } from '../../base/error';
import type { AccessOptions } from '../../type/core/type-info';
import type { PropertyKind } from '../../type/kinds/kind';
import { asCallback } from '../core/callbacks';
import { notWritable, propertyLabel } from '../core/find-property';
import type { ClassProperty, ObjectState } from '../core/state';

export type Fields = Record<string, unknown>;

/** Says where a property's value is kept, and how to read and write it there. */
export interface Storage {
  /**
   * A plain `'field'` can be assigned without any check. An `'accessor'` is checked on every
   * assignment. A `'computed'` value is behind a getter and a setter, and realize never locks it.
   */
  readonly form: 'field' | 'accessor' | 'computed';
  /**
   * The name of a plain field, which is quicker to reach directly than through `read` and `write`.
   */
  readonly field?: string;
  readonly read: ((object: object) => unknown) | undefined;
  readonly write: ((object: object, value: unknown) => void) | undefined;
}

/** The base of values and links: their storage, and the rules on who may write it and when. */
export abstract class StoredProperty implements ClassProperty {
  abstract readonly role: 'value' | 'link';
  abstract readonly typeName: string;
  abstract readonly kind: PropertyKind | undefined;
  readonly name: string;
  readonly description: string | undefined;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly storage: Storage;
  readonly isComputed: boolean;
  private readonly field: string | undefined;
  private readonly required: boolean;
  private readonly locks: boolean;

  constructor(name: string, storage: Storage, options: AccessOptions) {
    this.name = name;
    this.description = options.description;
    this.storage = storage;
    this.field = storage.field;
    this.readable = storage.read !== undefined;
    this.writable = storage.write !== undefined && !options.readonly;
    this.required = options.required === true;
    this.isComputed = storage.form === 'computed';
    this.locks = !this.isComputed && !options.mutable;
  }

  abstract get(owner: ObjectState): unknown;
  abstract set(owner: ObjectState, value: unknown): void;
  abstract parse(owner: ObjectState, text: string): void;
  abstract print(owner: ObjectState): string;
  /** Checks a value and writes it. */
  protected abstract store(owner: ObjectState, value: unknown): void;
  /** Checks a value that was assigned to a plain field, where the library could not see it. */
  protected abstract checkRaw(owner: ObjectState, value: unknown): void;

  /**
   * Handles `this.member = value` on an `accessor`. The class may do so even if it is `readonly`.
   */
  assign(owner: ObjectState, value: unknown): void {
    this.checkUnlocked(owner);
    this.store(owner, value);
  }

  /** Treats an `accessor`'s initializer, which bypasses its setter, as an assignment. */
  adoptInitialValue(owner: ObjectState): void {
    const value = this.read(owner);
    if (value !== undefined) this.store(owner, value);
  }

  verify(owner: ObjectState): void {
    const isField = this.storage.form === 'field';
    if (!isField && !(this.required && this.readable)) return;
    const value = this.read(owner);
    if (value !== undefined && (value !== null || this.role === 'value')) {
      if (isField) this.checkRaw(owner, value);
    } else if (this.required) {
      throw new QomError(
        'required-property',
        `${propertyLabel(owner, this.name)} is required, but has no value. Give it in create()` +
          `${owner.device ? ', or set it before realize' : ''}.`,
      );
    }
  }

  protected read(owner: ObjectState): unknown {
    if (this.field !== undefined) return (owner.object as object as Fields)[this.field];
    const { read } = this.storage;
    if (read) return this.isComputed ? readComputed(owner, this.storage) : read(owner.object);
    throw new QomError('not-readable', `${propertyLabel(owner, this.name)} is write-only.`);
  }

  protected write(owner: ObjectState, value: unknown): void {
    if (this.field !== undefined) (owner.object as object as Fields)[this.field] = value;
    else if (this.isComputed) writeComputed(owner, this.storage, value);
    else this.storage.write!(owner.object, value);
  }

  protected checkWritable(owner: ObjectState): void {
    if (!this.writable) throw notWritable(owner, this.name);
    this.checkUnlocked(owner);
  }

  private checkUnlocked(owner: ObjectState): void {
    if (owner.locked && this.locks) throw locked(owner, this.name);
  }
}

// These two are functions of their own, so that access to a plain field allocates no closure.
function readComputed(owner: ObjectState, { read }: Storage): unknown {
  return asCallback(owner, () => read!(owner.object));
}

function writeComputed(owner: ObjectState, storage: Storage, value: unknown): void {
  asCallback(owner, () => storage.write!(owner.object, value));
}

function locked(owner: ObjectState, name: string): QomError {
  return new QomError(
    'locked-property',
    `${propertyLabel(owner, name)} cannot change after realize. Set it earlier, or ` +
      'declare it { mutable: true }.',
  );
}
