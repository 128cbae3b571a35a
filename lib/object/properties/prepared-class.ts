import { QomError } from '../../base/error';
import type {
  AliasDeclaration,
  ChildDeclaration,
  LinkDeclaration,
  ValueDeclaration,
} from '../../type/core/declarations';
import { extensionsUsedBy, type ExtensionSteps } from '../../type/core/extensions';
import type { Type } from '../../type/core/type';
import { overrideOf } from '../../type/hooks/overrides';
import { ownPrototypes } from '../../type/hooks/install';
import { findDescriptor } from '../../type/registry/interfaces';
import { stateOf, type ClassState, type ObjectState } from '../core/state';
import { idleOptionsOf } from './idle-options';
import { LinkProperty } from './link';
import type { Fields, Storage, StoredProperty } from './stored';
import { ValueProperty } from './value';

/** The original setter behind each setter that `checkAssignments` has installed. */
const rawSetters = new WeakMap<object, (value: unknown) => void>();

/**
 * A type's declarations and its ancestors', turned into property objects and into the lists that
 * `create` goes through. This is done once, for the type's first object.
 */
export class PreparedClass implements ClassState {
  readonly type: Type;
  readonly properties: Map<string, StoredProperty>;
  readonly namesByMember: Map<string, string>;
  readonly accessors: StoredProperty[];
  readonly required: StoredProperty[];
  readonly children: ChildDeclaration[];
  /** The fields that hold children: those of `children`, and such as an extension adopts. */
  readonly childMembers: readonly string[];
  readonly aliases: AliasDeclaration[];
  /**
   * The `default` values and `instanceInit` callbacks that `registerType` was given. A type without
   * a class runs its own from its generated constructor, so its subtypes do not inherit them here.
   */
  readonly initialisers: ((state: ObjectState) => void)[];
  /** The properties behind a getter or setter, by member. A field of that name would hide one. */
  readonly pairs: Map<string, StoredProperty>;
  readonly extensions: readonly ExtensionSteps<ObjectState>[];
  readonly hasMembersToSetUp: boolean;
  readonly hasPostInit: boolean;
  readonly hasFinalize: boolean;
  /** Warnings about the declarations. The next `create` reports them, and empties the list. */
  readonly warnings: string[];
  private fieldsAreChecked = false;

  constructor(type: Type, parent: PreparedClass | undefined) {
    this.type = type;
    this.properties = new Map(parent?.properties);
    this.namesByMember = new Map(parent?.namesByMember);
    this.pairs = new Map(parent?.pairs);
    this.accessors = [...(parent?.accessors ?? [])];
    this.required = [...(parent?.required ?? [])];
    this.children = [...(parent?.children ?? [])];
    this.aliases = [...(parent?.aliases ?? [])];
    this.warnings = parent?.warnings.splice(0) ?? [];
    this.refuseReplacedAccessors();
    for (const owner of type.lineage.slice(0, -1)) this.followOverriddenPairs(owner);
    for (const declared of type.declarations) {
      if (declared.member !== undefined) this.namesByMember.set(declared.member, declared.name);
      if (declared.role === 'child') this.children.push(declared);
      else if (declared.role === 'alias') this.aliases.push(declared);
      else this.addStored(declared);
    }
    this.extensions = extensionsUsedBy(type.lineage).map((extension) => extension.prepare(type));
    this.childMembers = [
      ...this.children.map(({ member }) => member!),
      ...this.extensions.flatMap(({ childMembers = [] }) => childMembers),
    ];
    this.initialisers = this.initialisersOf(parent);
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
    const property = storedProperty(declared, storage);
    this.warnings.push(...idleOptionsOf(declared, storage, this.type.name));
    this.properties.set(name, property);
    if (declared.info.required) this.required.push(property);
    if (member !== undefined && storage.form !== 'field') this.pairs.set(member, property);
    if (storage.form === 'accessor') {
      this.accessors.push(property);
      checkAssignments(this.type, member!, property);
    }
  }

  /**
   * In JavaScript, overriding one half of a get/set pair removes the other. So a property of
   * `ancestor` is readable and writable here according to the halves that this class has.
   */
  private followOverriddenPairs(ancestor: Type): void {
    for (const declared of ancestor.declarations) {
      if (declared.role !== 'value' && declared.role !== 'link') continue;
      const { name, member } = declared;
      const inherited = member === undefined ? undefined : this.pairs.get(member);
      if (!inherited?.isComputed) continue;
      const storage = storageOf(this.type, declared);
      const { read, write } = inherited.storage;
      if (!read === !storage.read && !write === !storage.write) continue;
      const property = storedProperty(declared, storage);
      this.properties.set(name, property);
      this.pairs.set(member!, property);
      if (declared.info.required) this.required[this.required.indexOf(inherited)] = property;
    }
  }

  private initialisersOf(parent: PreparedClass | undefined): PreparedClass['initialisers'] {
    const { type } = this;
    const initialisers = parent?.type.info.class ? [...parent.initialisers] : [];
    for (const { role, name, info } of type.declarations) {
      if (role !== 'value' || info.default === undefined) continue;
      const initial = info.default;
      initialisers.push((state) => {
        const property = (state.classState as PreparedClass).properties.get(name)!;
        const { storage } = property;
        const isUnset = storage.form === 'computed' || storage.read!(state.object) === undefined;
        if (isUnset && storage.write) property.assign(state, initial);
      });
    }
    const { instanceInit } = type.info;
    if (instanceInit) initialisers.push((state) => instanceInit(state.object));
    return initialisers;
  }

  private refuseReplacedAccessors(): void {
    for (const [member, property] of this.pairs) {
      const isReplaced = ownPrototypes(this.type).some((owner) => Object.hasOwn(owner, member));
      if (isReplaced && property.storage.form === 'accessor')
        throw hides(this.type, member, property);
    }
  }

  /**
   * Refuses a field that hides a hook, a getter or a setter. Fields cannot be seen on a class, so
   * this looks at the first object.
   */
  checkFields(object: object): void {
    if (this.fieldsAreChecked) return;
    for (const member of Object.getOwnPropertyNames(object)) {
      const property = this.pairs.get(member);
      if (property) throw hides(this.type, member, property);
      if (!this.type.hooks.has(member)) continue;
      throw new QomError(
        'hidden-member',
        `A field of ${this.type.className} hides the hook ${member}(). Make it a method, or rename it.`,
      );
    }
    this.fieldsAreChecked = true;
  }
}

/** Gives the `PreparedClass` of an initialised type, preparing its ancestors' first. */
export function prepareClass(type: Type): PreparedClass {
  if (!type.classState) {
    for (const each of type.lineage)
      each.classState ??= new PreparedClass(each, each.parent?.classState as PreparedClass);
  }
  return type.classState as PreparedClass;
}

function hides(type: Type, member: string, { name }: StoredProperty): QomError {
  return new QomError(
    'hidden-member',
    `${type.className}.${member} hides the accessor behind property '${name}', and so its checks. ` +
      `To change the default, assign this.${member} in the constructor.`,
  );
}

function storedProperty(
  declared: ValueDeclaration | LinkDeclaration,
  storage: Storage,
): StoredProperty {
  return declared.role === 'value'
    ? new ValueProperty(declared.name, declared.kind, storage, declared.info)
    : new LinkProperty(declared.name, declared.info.link, storage, declared.info);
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

/** Replaces the setter of an `accessor` with one that checks each value as `setProperty` would. */
function checkAssignments(type: Type, member: string, property: StoredProperty): void {
  const prototype = type.class!.prototype as object;
  const pair = findDescriptor(prototype, member)!;
  function set(this: object, value: unknown): void {
    property.assign(stateOf(this), value);
  }
  rawSetters.set(set, rawSetters.get(pair.set!) ?? pair.set!);
  Object.defineProperty(prototype, member, { ...pair, set });
}
