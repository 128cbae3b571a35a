import { QomError } from '../../base/error';
import type { PropertyKind } from '../../type/kinds/kind';
import { aliasTypeName } from '../../type/queries/describe';
import { MAX_DEPTH } from '../../type/registry/class-init';
import { findProperty, propertyLabel, requireProperty } from '../core/find-property';
import type { ObjectState, Property } from '../core/state';

/** A property that forwards to another object's. It holds no reference. */
export class AliasProperty implements Property {
  readonly role = 'alias';
  readonly name: string;
  readonly typeName: string;
  readonly description: string | undefined;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly kind: PropertyKind | undefined;
  readonly resolve: ((owner: ObjectState) => ObjectState | undefined) | undefined;
  private readonly target: ObjectState;
  private readonly targetName: string;

  constructor(name: string, target: ObjectState, original: Property, description?: string) {
    this.name = name;
    this.target = target;
    this.targetName = original.name;
    this.typeName = aliasTypeName(original.typeName);
    this.description = description;
    this.readable = original.readable;
    this.writable = original.writable;
    this.kind = original.kind;
    this.resolve = original.resolve && ((owner): ObjectState | undefined => this.step(owner));
  }

  get(owner: ObjectState): unknown {
    const [target, property] = this.original(owner);
    return property.get(target);
  }

  set(owner: ObjectState, value: unknown): void {
    const [target, property] = this.original(owner);
    property.set(target, value);
  }

  parse(owner: ObjectState, text: string): void {
    const [target, property] = this.original(owner);
    property.parse(target, text);
  }

  print(owner: ObjectState): string {
    const [target, property] = this.original(owner);
    return property.print(target);
  }

  private step(owner: ObjectState): ObjectState | undefined {
    const { target, targetName } = this.lastAlias(owner);
    return target.finalized ? undefined : findProperty(target, targetName)?.resolve?.(target);
  }

  /** Whether the property that this alias forwards to has gone. */
  isDangling(owner: ObjectState): boolean {
    const { target, targetName } = this.lastAlias(owner);
    return target.finalized || !findProperty(target, targetName);
  }

  /** The property that this alias forwards to in the end, and its owner. */
  original(owner: ObjectState): [ObjectState, Property] {
    const { target, targetName } = this.lastAlias(owner);
    if (!target.finalized) return [target, requireProperty(target, targetName)];
    throw new QomError(
      'finalized',
      `${propertyLabel(owner, this.name)} is an alias into a '${target.type.name}' that has been ` +
        'finalized. Delete the alias, or keep its target with ref().',
    );
  }

  /**
   * An alias may point to another alias. This finds the last of the chain, by name each time, since
   * a property may be deleted or replaced.
   */
  private lastAlias(owner: ObjectState): AliasProperty {
    let last: AliasProperty | undefined;
    for (let hops = 0; hops < MAX_DEPTH; hops++) {
      const { target, targetName } = last ?? this;
      const next = findProperty(target, targetName);
      if (!(next instanceof AliasProperty)) return last ?? this;
      last = next;
    }
    throw new QomError(
      'cycle',
      `${propertyLabel(owner, this.name)} is an alias in a cycle, or in a chain of over ` +
        `${MAX_DEPTH}. Point it at the original property.`,
    );
  }
}
