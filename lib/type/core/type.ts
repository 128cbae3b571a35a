import type { Declaration } from './declarations';
import type { QomClass, ResetPhase, TypeInfo } from './type-info';

/** Leads from an object to its hidden record. */
export const STATE = Symbol('typeqom');

/** Shared by every copy of the package. Its value is `THIS_COPY`, which tells them apart. */
export const BRAND = Symbol.for('typeqom.object');
export const THIS_COPY = Symbol('typeqom.copy');

/** Names the method that a generated constructor calls to run `instanceInit` in its turn. */
export const INITIALISE = Symbol('typeqom.initialise');

/** As much of an object's hidden record as casts and hooks need. */
export interface InstanceRecord {
  readonly object: object;
  readonly type: Type;
  readonly finalized: boolean;
  /** Names the object in an error message. */
  label(): string;
}

export interface Hook {
  readonly phase: ResetPhase | undefined;
  /** The type that first declared it. */
  readonly owner: Type;
}

const NO_INTERFACES = new Uint8Array(0);
const NO_HOOKS = new Map<string, Hook>();

/** A registered type. It is linked to its ancestors, and later initialised, each step once. */
export class Type {
  readonly name: string;
  readonly info: TypeInfo;
  status: 'registered' | 'linking' | 'linked' | 'initialising' | 'ready' = 'registered';
  unregistered = false;
  builtIn = false;
  class: QomClass | undefined;
  /** The properties that this type itself declares. */
  declarations: Declaration[];

  parent: Type | undefined = undefined;
  /** From the root down to this type, so that a cast is one look-up by depth. */
  lineage: readonly Type[] = [];
  depth = 0;
  /** The position of this interface in `implementationCounts`, or -1 for a type that is no interface. */
  interfaceIndex = -1;
  interfaces: readonly Type[] = [];
  /** For each interface, how many of `interfaces` are or extend it. A cast needs exactly one. */
  implementationCounts: Uint8Array = NO_INTERFACES;
  /** By method name, inherited ones first. */
  hooks: ReadonlyMap<string, Hook> = NO_HOOKS;
  /** How objects of this type are built: the object layer's own cache. */
  plan: object | undefined = undefined;

  constructor(info: TypeInfo, declarations: Declaration[]) {
    this.name = info.name;
    this.info = info;
    this.class = info.class;
    this.declarations = declarations;
  }

  get isInterface(): boolean {
    return this.interfaceIndex >= 0;
  }

  get isAbstract(): boolean {
    return this.isInterface || this.info.abstract === true;
  }

  get className(): string {
    return this.class?.name || this.name;
  }

  /** Whether a cast from this type to `target` succeeds. This type must be linked. */
  conformsTo(target: Type): boolean {
    const index = target.interfaceIndex;
    if (index >= 0)
      return index < this.implementationCounts.length && this.implementationCounts[index] === 1;
    return target.depth <= this.depth && this.lineage[target.depth] === target;
  }

  extends(ancestor: Type): boolean {
    return this.lineage[ancestor.depth] === ancestor;
  }
}

/** Leads from a class to its type. Subclasses inherit it, so check `type.class`. */
export function markClass(qomClass: QomClass, type: Type): void {
  Object.defineProperty(qomClass, 'typeqom.type', { value: type, configurable: true });
  Object.defineProperty(qomClass, BRAND, { value: THIS_COPY, configurable: true });
}

function markOf(qomClass: unknown): Type | undefined {
  // A literal name, not a symbol: V8 then needs no look-up for a class that it knows.
  const type = (qomClass as { 'typeqom.type'?: Type } | undefined)?.['typeqom.type'];
  // Another copy of the package uses the same name.
  return type?.constructor === Type ? type : undefined;
}

/** The type registered for this very class. */
export function ownTypeOf(qomClass: unknown): Type | undefined {
  const type = markOf(qomClass);
  return type !== undefined && type.class === qomClass ? type : undefined;
}

/** The type of the nearest registered class that this class extends. */
export function inheritedTypeOf(qomClass: QomClass): Type | undefined {
  return markOf(Object.getPrototypeOf(qomClass));
}
