import { show } from '../../base/arguments';
import type { PropertyDescription } from '../../type/queries/describe';
import { QomError } from '../../base/error';
import type { PropertyKind } from '../../type/kinds/kind';
import { didYouMean } from '../../base/suggest';
import type { ObjectState } from './state';

/** A named value, link, child or alias. A class's are shared, so each call says whose is meant. */
export interface Property {
  readonly name: string;
  readonly role: PropertyDescription['role'];
  readonly typeName: string;
  readonly description: string | undefined;
  readonly readable: boolean;
  readonly writable: boolean;
  /** Undefined where the property holds an object. */
  readonly kind?: PropertyKind | undefined;
  /** For a property that the library keeps in step with something else: what removes it. */
  removedBy?: string;
  get(owner: ObjectState): unknown;
  set(owner: ObjectState, value: unknown): void;
  parse(owner: ObjectState, text: string): void;
  print(owner: ObjectState): string;
  /** Present if a path can step through this property. */
  readonly resolve?: ((owner: ObjectState) => ObjectState | undefined) | undefined;
  release?(owner: ObjectState): void;
}

/** Names a property in an error message. */
export function propertyLabel(owner: ObjectState, name: string): string {
  const path = owner.path();
  return `Property '${name}' of ${path ? `${path} (${owner.type.name})` : owner.label()}`;
}

export function notWritable(owner: ObjectState, name: string, fix = ''): QomError {
  return new QomError('not-writable', `${propertyLabel(owner, name)} is read-only.${fix}`);
}

/** A child, seen as a property. Made on demand, since most children are never asked for by name. */
class ChildProperty implements Property {
  readonly role = 'child';
  readonly readable = true;
  readonly writable = false;
  readonly name: string;
  readonly typeName: string;
  readonly description: string | undefined;
  private readonly child: ObjectState;

  constructor(owner: ObjectState, child: ObjectState) {
    this.child = child;
    this.name = child.name;
    this.typeName = `child<${child.type.name}>`;
    const declared = child.name.replace(/\[\d+\]$/, '');
    this.description = owner.plan.children.find(({ name }) => name === declared)?.info.description;
  }

  get(): unknown {
    return this.child.object;
  }

  set(owner: ObjectState): void {
    throw notWritable(owner, this.name, ' It is a child: use unparent and addChild.');
  }

  parse(owner: ObjectState): void {
    this.set(owner);
  }

  print(): string {
    return this.child.path() ?? '';
  }

  resolve(): ObjectState {
    return this.child;
  }
}

export function findProperty(owner: ObjectState, name: string): Property | undefined {
  return owner.plan.properties.get(name) ?? findOwnProperty(owner, name);
}

function findOwnProperty(owner: ObjectState, name: string): Property | undefined {
  const property = owner.extras?.properties?.get(name);
  if (property) return property;
  const child = owner.children?.get(name);
  return child && new ChildProperty(owner, child);
}

export function hasProperty(owner: ObjectState, name: string): boolean {
  return (
    owner.plan.properties.has(name) ||
    owner.children?.has(name) === true ||
    owner.extras?.properties?.has(name) === true
  );
}

/** The class's properties, the root's first, then the object's own, then its children. */
export function propertyNames(owner: ObjectState): string[] {
  return [
    ...owner.plan.properties.keys(),
    ...(owner.extras?.properties?.keys() ?? []),
    ...(owner.children?.keys() ?? []),
  ];
}

export function requireProperty(owner: ObjectState, name: string): Property {
  const property = findProperty(owner, name);
  if (property !== undefined) return property;
  throw unknownProperty(owner, name);
}

function unknownProperty(owner: ObjectState, name: string): QomError {
  const path = owner.path();
  const hint = didYouMean(name, propertyNames(owner)) || ' listProperties() shows those it has.';
  return new QomError(
    'unknown-property',
    `Type '${owner.type.name}' has no property ${show(name)}${path ? ` at ${path}` : ''}.${hint}`,
  );
}
