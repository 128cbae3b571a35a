// The type layer keeps the registry of types, as the `TypeInfo` and `TypeImpl` half of QEMU's
// `qom/object.c` does. It creates no objects. Each of its folders imports only earlier ones:
// `kinds` (what a property may hold), `core` (the records that describe a type), `hooks` (methods
// whose overrides must call `super`), `registry` (defining, finding and initialising types) and
// `queries` (casts and introspection).
import type { Declaration } from './declarations';
import type { QomClass, ResetPhase, TypeInfo } from './type-info';

/** The key under which each QOM object keeps its `InstanceRecord`. */
export const STATE = Symbol('typeqom');

/**
 * Every installed copy of this package marks its classes and objects with the key `BRAND`, but with
 * its own `THIS_COPY` as the value. That is how a mix of two copies is noticed.
 */
export const BRAND = Symbol.for('typeqom.object');
export const THIS_COPY = Symbol('typeqom.copy');

/** The method through which the constructor of a generated class runs `instanceInit`. */
export const INITIALISE = Symbol('typeqom.initialise');

/** What this layer reads of an object's private state. `ObjectState` has the rest. */
export interface InstanceRecord {
  readonly object: object;
  readonly type: Type;
  readonly finalized: boolean;
  /** Names the object in an error message. */
  label(): string;
}

/** A method whose overrides must call `super`. `phase` is set if it runs during reset. */
export interface Hook {
  readonly phase: ResetPhase | undefined;
  /** The type that first declared it. */
  readonly owner: Type;
}

const NO_INTERFACES = new Uint8Array(0);
const NO_HOOKS = new Map<string, Hook>();

/**
 * A registered type. It is first linked, which finds its parent and interfaces, and at its first
 * use initialised, which runs its class hooks. QEMU: `TypeImpl`.
 */
export class Type {
  readonly name: string;
  readonly info: TypeInfo;
  status: 'registered' | 'linking' | 'linked' | 'initialising' | 'ready' = 'registered';
  unregistered = false;
  builtIn = false;
  /** The entry point that registered the type, if it is one of the library's standard parts. */
  entryPoint: string | undefined = undefined;
  /** The class of its objects: `info.class`, a decorator's wrapper of that, or a generated one. */
  class: QomClass | undefined;
  /** The properties that this type itself declares. */
  declarations: Declaration[];

  parent: Type | undefined = undefined;
  /** The ancestors from the root down, then this type. Each is at the index of its `depth`. */
  lineage: readonly Type[] = [];
  depth = 0;
  /** A number that is unique to each interface, or -1 for a type that is no interface. */
  interfaceIndex = -1;
  interfaces: readonly Type[] = [];
  /**
   * By `interfaceIndex`, how many of `interfaces` are or extend that interface. A cast needs
   * exactly one: as in QEMU, two make it ambiguous. A built-in interface counts only once.
   */
  implementationCounts: Uint8Array = NO_INTERFACES;
  /** The type's hooks by method name, inherited ones first. */
  hooks: ReadonlyMap<string, Hook> = NO_HOOKS;
  /** Where the object layer caches what it has worked out about building objects of this type. */
  classState: object | undefined = undefined;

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
    return (this.info.class ?? this.class)?.name || this.name;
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

/** Records on a class which type it belongs to. Its subclasses inherit the mark. */
export function markClass(qomClass: QomClass, type: Type): void {
  Object.defineProperty(qomClass, 'typeqom.type', { value: type, configurable: true });
  Object.defineProperty(qomClass, BRAND, { value: THIS_COPY, configurable: true });
}

function markOf(qomClass: unknown): Type | undefined {
  // The key is a string literal because V8 reads that faster than a symbol, and casts come here.
  const type = (qomClass as { 'typeqom.type'?: Type } | undefined)?.['typeqom.type'];
  // Another copy of the package uses the same key, for instances of its own Type class.
  return type?.constructor === Type ? type : undefined;
}

/** The type registered for this very class, and not for one that it extends. */
export function ownTypeOf(qomClass: unknown): Type | undefined {
  const type = markOf(qomClass);
  return type !== undefined && (type.class === qomClass || type.info.class === qomClass)
    ? type
    : undefined;
}

/** The type of the nearest registered class that this class extends. */
export function inheritedTypeOf(qomClass: QomClass): Type | undefined {
  return markOf(Object.getPrototypeOf(qomClass));
}
