import { checkOptions } from '../../base/arguments';
import { allDeclarations, type AliasDeclaration, type Declaration } from '../core/declarations';
import type { Type } from '../core/type';
import type { TypeRef } from '../core/type-info';
import { initialise, readyType } from '../registry/class-init';
import { findDescriptor } from '../registry/interfaces';
import { forceRef, nameOfRef, registry } from '../registry/lookup';
import { typeOf } from './casts';

/** One property, as introspection shows it. */
export interface PropertyDescription {
  readonly name: string;
  /** A kind's name, `link<T>` or `child<T>`; `any` for an alias that only an object can resolve. */
  readonly type: string;
  readonly role: 'value' | 'link' | 'child' | 'alias';
  readonly readable: boolean;
  readonly writable: boolean;
  readonly description?: string;
}

/** One type, as introspection shows it. */
export interface TypeDescription {
  readonly name: string;
  /** Undefined for the two roots, `object` and `interface`. */
  readonly parent: string | undefined;
  readonly abstract: boolean;
  /** Inherited ones included. */
  readonly interfaces: readonly string[];
  /** Inherited ones included, and first. */
  readonly properties: readonly PropertyDescription[];
  readonly description?: string;
}

/**
 * Describes the type of a class, a name or an object. It runs no constructor.
 * QEMU: `object_class_property_iter_init`.
 */
export function typeInfo(subject: TypeRef | object): TypeDescription {
  return describeType(typeOf(subject));
}

/**
 * Describes the registered types, sorted by name: the concrete ones, or with `abstract` all.
 * QEMU: `object_class_get_list_sorted`.
 */
export function listTypes(
  filter: { readonly implements?: TypeRef; readonly abstract?: boolean } = {},
): TypeDescription[] {
  checkOptions(filter, ['implements', 'abstract'], 'listTypes');
  const base = filter.implements === undefined ? undefined : readyType(filter.implements);
  // The map's own iterator also visits the types that a class hook or loader registers meanwhile.
  for (const type of registry.values()) initialise(type);
  return [...registry.values()]
    .filter((type) => (filter.abstract || !type.isAbstract) && (!base || type.conformsTo(base)))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(describeType);
}

function describeType(type: Type): TypeDescription {
  const { description } = type.info;
  return Object.freeze({
    name: type.name,
    parent: type.parent?.name,
    abstract: type.isAbstract,
    interfaces: Object.freeze(type.interfaces.map((entry) => entry.name)),
    properties: Object.freeze(allDeclarations(type).map((each) => describeDeclared(type, each))),
    ...(description !== undefined && { description }),
  });
}

/** The type that an alias shows. It is its target's, but an alias of a child shows as a link. */
export function aliasTypeName(target: string): string {
  return target.replace(/^child</, 'link<');
}

function describeDeclared(
  type: Type,
  declared: Declaration,
  seen: Type[] = [],
): PropertyDescription {
  const { name, role } = declared;
  const target = declared.role === 'alias' ? aliasTarget(type, declared, seen) : undefined;
  const description = declared.info.description ?? target?.description;
  const neededBy = ` (in property '${name}' of '${type.name}')`;
  let typeName = aliasTypeName(target?.type ?? 'any');
  let readable = target?.readable ?? true;
  let writable = target?.writable ?? role === 'alias';
  if (declared.role === 'child') {
    const { child } = declared.info;
    typeName = `child<${child === true ? 'object' : nameOfRef(child, neededBy)}>`;
  } else if (declared.role !== 'alias') {
    const { info, member } = declared;
    const pair = member === undefined ? info : findDescriptor(type.class!.prototype, member);
    const isField = !pair?.get && !pair?.set;
    readable = isField || pair?.get !== undefined;
    writable = !info.readonly && (isField || pair?.set !== undefined);
    typeName =
      declared.role === 'value'
        ? declared.kind.name
        : `link<${nameOfRef(declared.info.link, neededBy)}>`;
  }
  const described = { name, type: typeName, role, readable, writable };
  return Object.freeze(description === undefined ? described : { ...described, description });
}

/** The property that an alias forwards, if the child's type is declared. `seen` stops a cycle. */
function aliasTarget(
  type: Type,
  { name, info }: AliasDeclaration,
  seen: Type[],
): PropertyDescription | undefined {
  const named = (owner: Type, wanted: string): Declaration | undefined =>
    allDeclarations(owner).find((each) => each.name === wanted || each.member === wanted);
  const child = named(type, info.alias);
  if (child?.role !== 'child' || child.info.child === true || seen.includes(type)) return undefined;
  const childType = readyType(forceRef(child.info.child));
  const target = named(childType, info.property ?? name);
  return target && describeDeclared(childType, target, [...seen, type]);
}
