// An object's properties come from three places: its class, what was added to it, and its children.
import { show } from '../../base/arguments';
import { QomError } from '../../base/error';
import { didYouMean } from '../../base/suggest';
import type { ObjectState, Property } from './state';

/** Names a property in an error message. */
export function propertyLabel(owner: ObjectState, name: string): string {
  const path = owner.path();
  return `Property '${name}' of ${path ? `${path} (${owner.type.name})` : owner.label()}`;
}

export function notWritable(owner: ObjectState, name: string, fix = ''): QomError {
  return new QomError('not-writable', `${propertyLabel(owner, name)} is read-only.${fix}`);
}

/** Shows a child as a read-only property. It is made on demand, since few are asked for by name. */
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
    this.description = owner.classState.children.find(({ name }) => name === declared)?.info
      .description;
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

/** QEMU: `object_property_find`. */
export function findProperty(owner: ObjectState, name: string): Property | undefined {
  return owner.classState.properties.get(name) ?? findOwnProperty(owner, name);
}

function findOwnProperty(owner: ObjectState, name: string): Property | undefined {
  const property = owner.extras?.properties?.get(name);
  if (property) return property;
  const child = owner.children?.get(name);
  return child && new ChildProperty(owner, child);
}

/** The description that was set on this object, or else the one that the property came with. */
export function descriptionOf(owner: ObjectState, property: Property): string | undefined {
  return owner.extras?.descriptions?.get(property.name) ?? property.description;
}

export function hasProperty(owner: ObjectState, name: string): boolean {
  return (
    owner.classState.properties.has(name) ||
    owner.children?.has(name) === true ||
    owner.extras?.properties?.has(name) === true
  );
}

/** Lists the class's properties, inherited ones first, then added ones, then the children. */
export function propertyNames(owner: ObjectState): string[] {
  return [
    ...owner.classState.properties.keys(),
    ...(owner.extras?.properties?.keys() ?? []),
    ...(owner.children?.keys() ?? []),
  ];
}

/** As `findProperty`, but an unknown name is an error that suggests a known one. */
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
