import { show } from '../../base/arguments';
import { messageOf, QomError } from '../../base/error';
import type { AccessOptions } from '../../type/core/type-info';
import { printValue, type PropertyKind } from '../../type/kinds/kind';
import { propertyLabel } from '../core/find-property';
import type { ObjectState } from '../core/state';
import { StoredProperty, type Storage } from './stored';

/**
 * A property that holds a value. Its kind, such as `uint32`, checks, parses and prints the value.
 */
export class ValueProperty extends StoredProperty {
  readonly role = 'value';
  readonly kind: PropertyKind;
  readonly typeName: string;
  resolve: ((owner: ObjectState) => ObjectState | undefined) | undefined = undefined;
  release?: (owner: ObjectState) => void;

  constructor(name: string, kind: PropertyKind, storage: Storage, options: AccessOptions) {
    super(name, storage, options);
    this.kind = kind;
    this.typeName = kind.name;
  }

  get(owner: ObjectState): unknown {
    const value = this.read(owner);
    return value === undefined && this.typeName === 'str' ? '' : value;
  }

  set(owner: ObjectState, value: unknown): void {
    this.checkWritable(owner);
    this.store(owner, value);
  }

  parse(owner: ObjectState, text: string): void {
    this.checkWritable(owner);
    let value: unknown;
    try {
      value = this.kind.parse ? this.kind.parse(text) : text;
    } catch (error) {
      throw this.refusal(owner, error);
    }
    this.store(owner, value);
  }

  print(owner: ObjectState): string {
    const value = this.read(owner);
    return value === undefined ? '' : printValue(this.kind, value);
  }

  protected store(owner: ObjectState, value: unknown): void {
    this.write(owner, this.checked(owner, value));
  }

  protected checkRaw(owner: ObjectState, value: unknown): void {
    // setProperty converts 1 to 1n. A plain 1 left in a bigint field would break arithmetic on it.
    const checked = this.checked(owner, value);
    if (typeof checked === typeof value) return;
    throw this.refusal(owner, new TypeError(`expected ${show(checked)}, not ${show(value)}`));
  }

  private checked(owner: ObjectState, value: unknown): unknown {
    try {
      return this.kind.check(value);
    } catch (error) {
      throw this.refusal(owner, error);
    }
  }

  private refusal(owner: ObjectState, cause: unknown): QomError {
    const reason = messageOf(cause).replace(/[^.?]$/, '$&.');
    return new QomError(
      cause instanceof RangeError ? 'out-of-range' : 'invalid-value',
      `${propertyLabel(owner, this.name)} is of type ${this.typeName}: ${reason}`,
      { cause },
    );
  }
}
