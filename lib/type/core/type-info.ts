import type { Kind } from '../kinds/kind';

/** Any class, abstract ones and interfaces included. */
export type QomClass<T extends object = object> = abstract new (...args: never) => T;

/** A type, by class or by name. */
export type TypeRef<T extends object = object> = QomClass<T> | string;

/** A type, or a function that gives its class once that is defined. */
export type LazyTypeRef<T extends object = object> = TypeRef<T> | (() => QomClass<T>);

/** The options that every declared property takes. */
export interface MemberOptions {
  /** The QOM name. The default is the member's name in kebab-case. */
  readonly name?: string;
  readonly description?: string;
}

/** Who may write a property, and when. */
export interface AccessOptions extends MemberOptions {
  /** It cannot be set by name. */
  readonly readonly?: boolean;
  /** It must have a value by realize, or by the end of `create` on a type that never realizes. */
  readonly required?: boolean;
  /** It can still be set after realize. */
  readonly mutable?: boolean;
}

/** The options of `@property`. */
export interface PropertyOptions extends AccessOptions {
  readonly min?: number | bigint;
  readonly max?: number | bigint;
}

/** The options of `@link`. */
export interface LinkOptions<Target = object, Owner = object> extends AccessOptions {
  /** Whether the link keeps its target alive. The default is true. */
  readonly strong?: boolean;
  /** Sees each new target, or `undefined` on clearing. It refuses by throwing or returning false. */
  check?(target: Target | undefined, owner: Owner): boolean | void;
}

/** The options of `@child`. */
export interface ChildOptions extends MemberOptions {
  /** Whether the parent's realize also realizes this child. The default is true. */
  readonly realize?: boolean;
}

/** Where a declared property's value lives: in a member, or behind callbacks. */
export interface StorageInfo<T = object> {
  /** The field or get/set pair. The default is the QOM name in camelCase. */
  readonly member?: string;
  /** The member has the `accessor` keyword, so each assignment to it is checked. */
  readonly accessor?: boolean;
  get?(object: T): unknown;
  set?(object: T, value: never): void;
}

/** A property that holds a value. */
export interface ValueInfo<T = object> extends PropertyOptions, StorageInfo<T> {
  readonly kind: Kind;
  /** The value of a field that the constructor leaves undefined. */
  readonly default?: unknown;
}

/** A property that points to another object. */
export interface LinkInfo<T = object> extends LinkOptions<object, T>, StorageInfo<T> {
  readonly link: LazyTypeRef;
}

/** A field whose object, or each object of its array, becomes a child of the field's owner. */
export interface ChildInfo extends ChildOptions {
  /** The type to create if the field is empty, or true to adopt whatever it holds. */
  readonly child: LazyTypeRef | true;
  readonly member?: string;
}

/** A property that forwards a child's. */
export interface AliasInfo extends MemberOptions {
  /** The child, by member or QOM name. */
  readonly alias: string;
  /** The child's property. The default is this property's own name. */
  readonly property?: string;
  readonly member?: string;
}

/** One entry of a type's property table. */
export type PropertyInfo<T = object> = ValueInfo<T> | LinkInfo<T> | ChildInfo | AliasInfo;

/** When a reset method runs. `'legacy'` runs in hold, in place of the inherited phases. */
export type ResetPhase = 'enter' | 'hold' | 'exit' | 'legacy';

/** The options of `@hook` and `@resetPhase`. */
export interface HookOptions {
  /**
   * Calls the inherited method for you, `'first'` or `'last'`. With `'replace'`, the override may
   * call it any number of times, or not at all.
   */
  readonly parent?: 'first' | 'last' | 'replace';
}

/** A hook: a method whose overrides must call `super` exactly once. */
export interface HookInfo extends HookOptions {
  readonly method: string;
  readonly phase?: ResetPhase;
  /** This class's method does nothing, so overrides need not call it. */
  readonly empty?: boolean;
}

/** The options of `@qomType`, which `registerType` shares. */
export interface TypeOptions<T extends object = object, Data = unknown> {
  /** It has subtypes but no instances of its own. This is not inherited. */
  readonly abstract?: boolean;
  readonly interfaces?: readonly TypeRef[];
  readonly description?: string;
  /** Handed to `classInit`, and to each ancestor's `classBaseInit`. */
  readonly classData?: Data;
  /** Runs once, at the type's first use. It may set statics and methods, and add properties. */
  classInit?(qomClass: InitialisedClass<T>, data: Data): void;
  /** Runs for each subtype, before that type's `classInit`, with that type's class and data. */
  classBaseInit?(qomClass: InitialisedClass<T>, data: unknown): void;
}

/** A class whose statics and methods can be filled in. */
export type InitialisedClass<T extends object> = QomClass<T> & {
  readonly prototype: T & Record<string, unknown>;
} & Record<string, unknown>;

/**
 * Everything that defines a type. Decorators build one; `registerType` takes one. QEMU: `TypeInfo`.
 */
export interface TypeInfo<T extends object = object, Data = unknown> extends TypeOptions<T, Data> {
  readonly name: string;
  /** Without a class, the type gets an empty one that extends its parent's. */
  readonly class?: QomClass<T>;
  /** The default is the nearest registered ancestor of `class`, or else `'object'`. */
  readonly parent?: TypeRef<T>;
  readonly properties?: readonly PropertyInfo<T>[];
  readonly hooks?: readonly HookInfo[];
  /** For an interface: methods that each concrete implementer must have. */
  readonly required?: readonly string[];
  /**
   * Runs for each new object, ancestors' first. If the type has a class, this runs only after the
   * constructors of its subclasses too, up to the first subtype that has no class.
   */
  instanceInit?(object: T): void;
  /** Runs after every constructor, ancestors' first. */
  instancePostInit?(object: T): void;
  /** Runs when the object's last reference goes, ancestors' last. */
  instanceFinalize?(object: T): void;
}
