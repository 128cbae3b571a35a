import { overrideOf } from '../../type/hooks/chaining';
import type { AliasDeclaration, ChildDeclaration } from '../../type/core/declarations';
import type { LinkDeclaration, ValueDeclaration } from '../../type/core/declarations';
import { QomError } from '../../base/error';
import { ownPrototypes } from '../../type/hooks/install';
import { findDescriptor } from '../../type/registry/interfaces';
import { parts } from '../../type/parts';
import { extensionsUsedBy } from '../../type/core/extensions';
import type { ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { LinkProperty } from './link';
import { stateOf } from '../core/state';
import type { ObjectState } from '../core/state';
import type { Fields, Storage, StoredProperty } from './storage';
import { ValueProperty } from './value';

/** The setter that each checking setter stands in for. */
const rawSetters = new WeakMap<object, (value: unknown) => void>();

/** All that can be worked out once about building the objects of one type. */
export class Plan {
  readonly type: Type;
  /** The class's values and links, inherited ones first. */
  readonly properties: Map<string, StoredProperty>;
  readonly namesByMember: Map<string, string>;
  readonly links: LinkProperty[];
  readonly accessors: StoredProperty[];
  readonly required: StoredProperty[];
  readonly children: ChildDeclaration[];
  readonly aliases: AliasDeclaration[];
  /** Defaults and `instanceInit`s that no generated constructor further up has run. */
  readonly initialisers: ((state: ObjectState) => void)[];
  /** Get/set pairs, which a field of the same name would hide. */
  readonly pairs: Map<string, StoredProperty>;
  readonly extensions: readonly ExtensionSteps<ObjectState>[];
  readonly hasMembersToSetUp: boolean;
  readonly hasPostInit: boolean;
  readonly hasFinalize: boolean;
  /** An object has shown that the constructors hide nothing. */
  provenSound = false;

  constructor(type: Type, parent: Plan | undefined) {
    this.type = type;
    this.properties = new Map(parent?.properties);
    this.namesByMember = new Map(parent?.namesByMember);
    this.pairs = new Map(parent?.pairs);
    this.links = [...(parent?.links ?? [])];
    this.accessors = [...(parent?.accessors ?? [])];
    this.required = [...(parent?.required ?? [])];
    this.children = [...(parent?.children ?? [])];
    this.aliases = [...(parent?.aliases ?? [])];
    this.refuseReplacedAccessors();
    for (const declared of type.declarations) {
      if (declared.member !== undefined) this.namesByMember.set(declared.member, declared.name);
      if (declared.role === 'child') this.children.push(declared);
      else if (declared.role === 'alias') this.aliases.push(declared);
      else this.addStored(declared);
    }
    this.extensions = extensionsUsedBy(type.lineage).map((extension) => extension.prepare(type));
    this.initialisers = parts.initialisersOf?.(this, parent) ?? [];
    const { initialisers, accessors, extensions, children, aliases } = this;
    this.hasMembersToSetUp =
      [initialisers, accessors, extensions, children, aliases].flat().length > 0;
    const prototype = type.class!.prototype as Fields;
    this.hasPostInit = !overrideOf(prototype['postInit'])?.empty;
    this.hasFinalize = !overrideOf(prototype['finalize'])?.empty;
  }

  private addStored(declared: ValueDeclaration | LinkDeclaration): void {
    const { name, member } = declared;
    const storage = storageOf(this.type, declared);
    const property =
      declared.role === 'value'
        ? new ValueProperty(name, declared.kind, storage, declared.info)
        : new LinkProperty(name, declared.info.link, storage, declared.info);
    this.properties.set(name, property);
    if (property instanceof LinkProperty) this.links.push(property);
    if (declared.info.required) this.required.push(property);
    if (member !== undefined && storage.form !== 'field') this.pairs.set(member, property);
    if (storage.form === 'accessor') {
      this.accessors.push(property);
      checkAssignments(this.type, member!, property);
    }
  }

  private refuseReplacedAccessors(): void {
    for (const [member, property] of this.pairs) {
      const isReplaced = ownPrototypes(this.type).some((owner) => Object.hasOwn(owner, member));
      if (isReplaced && property.storage.form === 'accessor')
        throw hides(this.type, member, property);
    }
  }

  /** Refuses fields that hide a hook or a get/set pair. Only an object can show them. */
  checkSound(object: object): void {
    for (const member of Object.getOwnPropertyNames(object)) {
      const property = this.pairs.get(member);
      if (property) throw hides(this.type, member, property);
      if (!this.type.hooks.has(member)) continue;
      throw new QomError(
        'hidden-member',
        `A field of ${this.type.className} hides the hook ${member}(). Make it a method, or rename it.`,
      );
    }
    this.provenSound = true;
  }
}

/** The plan of a type that is ready. */
export function planOf(type: Type): Plan {
  if (!type.plan) {
    for (const each of type.lineage) each.plan ??= new Plan(each, each.parent?.plan as Plan);
  }
  return type.plan as Plan;
}

function hides(type: Type, member: string, { name }: StoredProperty): QomError {
  return new QomError(
    'hidden-member',
    `${type.className}.${member} hides the accessor behind property '${name}', and so its checks. ` +
      `To change the default, assign this.${member} in the constructor.`,
  );
}

function storageOf(type: Type, { member, info }: ValueDeclaration | LinkDeclaration): Storage {
  if (member === undefined) {
    return { form: 'computed', read: info.get, write: info.set as Storage['write'] };
  }
  const pair = findDescriptor(type.class!.prototype as object, member);
  const read = (object: object): unknown => (object as Fields)[member];
  const write = (object: object, value: unknown): void => void ((object as Fields)[member] = value);
  if (!pair?.get && !pair?.set) {
    if (typeof pair?.value !== 'function') return { form: 'field', field: member, read, write };
    throw new QomError(
      'hidden-member',
      `The property field ${type.className}.${member} hides the method ${member}(). Rename it.`,
    );
  }
  if (!info.accessor || !pair.set) {
    return { form: 'computed', read: pair.get && read, write: pair.set && write };
  }
  const set = rawSetters.get(pair.set) ?? pair.set;
  return { form: 'accessor', read, write: (object, value) => set.call(object, value) };
}

function checkAssignments(type: Type, member: string, property: StoredProperty): void {
  const prototype = type.class!.prototype as object;
  const pair = findDescriptor(prototype, member)!;
  function set(this: object, value: unknown): void {
    property.assign(stateOf(this), value);
  }
  rawSetters.set(set, rawSetters.get(pair.set!) ?? pair.set!);
  Object.defineProperty(prototype, member, { ...pair, set });
}
