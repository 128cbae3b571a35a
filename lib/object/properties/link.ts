import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { peekRecord, refuseUnusable } from '../../type/core/instance';
import type { Type } from '../../type/core/type';
import type { LazyTypeRef, LinkOptions } from '../../type/core/type-info';
import { whyNot } from '../../type/queries/casts';
import { readyType } from '../../type/registry/class-init';
import { forceRef, nameOfRef } from '../../type/registry/lookup';
import { asCallback } from '../core/callbacks';
import { propertyLabel } from '../core/find-property';
import type { HeldLink, ObjectState } from '../core/state';
import { requirePath } from '../paths/find-path';
import { holdTarget, refuseIfDying } from '../tree/lifetime';
import { StoredProperty, type Storage } from './stored';

/** A property that points to another object. It can be set by object or by path. */
export class LinkProperty extends StoredProperty implements HeldLink {
  readonly role = 'link';
  readonly kind = undefined;
  readonly strong: boolean;
  private readonly targetRef: LazyTypeRef;
  private readonly options: LinkOptions;
  private resolvedType: Type | undefined = undefined;

  constructor(name: string, target: LazyTypeRef, storage: Storage, options: LinkOptions) {
    super(name, storage, options);
    this.targetRef = target;
    this.options = options;
    this.strong = options.strong !== false;
  }

  get typeName(): string {
    return `link<${nameOfRef(this.targetRef, ` (in link '${this.name}')`)}>`;
  }

  get(owner: ObjectState): unknown {
    return this.targetIn(this.read(owner))?.object;
  }

  set(owner: ObjectState, value: unknown): void {
    this.checkWritable(owner);
    this.store(owner, value);
  }

  parse(owner: ObjectState, text: string): void {
    this.set(owner, text);
  }

  print(owner: ObjectState): string {
    return this.targetIn(this.read(owner))?.path() ?? '';
  }

  resolve(owner: ObjectState): ObjectState | undefined {
    return this.readable ? this.targetIn(this.read(owner)) : undefined;
  }

  release(owner: ObjectState): void {
    holdTarget(owner, this, undefined);
  }

  forget(owner: ObjectState, target: ObjectState): void {
    if (!this.readable || this.read(owner) === target.object) this.write(owner, undefined);
  }

  protected store(owner: ObjectState, value: unknown): void {
    const isEmpty = value === undefined || value === null || value === '';
    const given = !isEmpty && typeof value === 'string' ? this.objectAt(owner, value) : value;
    const target = isEmpty ? undefined : this.checked(owner, given);
    this.askCheck(owner, target);
    this.write(owner, target?.object);
    holdTarget(owner, this, target);
  }

  protected checkRaw(owner: ObjectState, value: unknown): void {
    const target = this.checked(owner, value);
    if (owner.extras?.links?.get(this) !== target) this.askCheck(owner, target);
  }

  private targetIn(value: unknown): ObjectState | undefined {
    const target = peekRecord(value) as ObjectState | undefined;
    return target?.finalized ? undefined : target;
  }

  private targetType(owner: ObjectState): Type {
    // A name can come to mean a new type when its module is reloaded.
    if (!this.resolvedType || this.resolvedType.unregistered) {
      const neededBy = ` (in link '${this.name}' of '${owner.type.name}')`;
      this.resolvedType = readyType(forceRef(this.targetRef), neededBy);
    }
    return this.resolvedType;
  }

  private objectAt(owner: ObjectState, path: string): object {
    const type = this.targetType(owner);
    return this.explained(owner, () => requirePath(owner.system, path, type).object);
  }

  /** Runs `step`, and puts this link's name before the message of a `QomError` that it throws. */
  private explained<Result>(owner: ObjectState, step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof QomError)) throw error;
      const message = `${propertyLabel(owner, this.name)} needs another target. ${error.message}`;
      throw new QomError(error.code, message);
    }
  }

  private checked(owner: ObjectState, value: unknown): ObjectState {
    const type = this.targetType(owner);
    const target = this.targetIn(value);
    if (!target?.type.conformsTo(type)) {
      this.explained(owner, () => refuseUnusable(value));
      const found = target ? `${target.label()}: ${whyNot(target.type, type)}` : show(value);
      throw new QomError(
        'wrong-type',
        `${propertyLabel(owner, this.name)} links to a '${type.name}', not to ${found}.`,
      );
    }
    refuseIfDying(target);
    if (target.system !== owner.system && target.isInTree() && owner.isInTree()) {
      throw new QomError(
        'wrong-system',
        `${propertyLabel(owner, this.name)} cannot link to ${target.label()} of another system. ` +
          'Create both in one system.',
      );
    }
    return target;
  }

  private askCheck(owner: ObjectState, target: ObjectState | undefined): void {
    const { options } = this;
    if (!options.check) return;
    if (asCallback(owner, () => options.check!(target?.object, owner.object)) !== false) return;
    throw new QomError(
      'link-refused',
      `${propertyLabel(owner, this.name)} has a check, which refused ` +
        `${target ? target.label() : 'to let it be cleared'}. Give it a target that the check accepts.`,
    );
  }
}
