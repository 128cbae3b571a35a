// The format of `qom-manifest.json`, which `schema/qom-manifest.schema.json` also describes.

/** Raised whenever a reader of the previous format could misread a manifest. */
export const MANIFEST_VERSION = 1;

/** A default as JSON. A 64-bit integer is a decimal string, which keeps it exact. */
export type ManifestValue =
  | boolean
  | number
  | string
  | readonly ManifestValue[]
  | { readonly [member: string]: ManifestValue };

/** What a property holds. `name` is that of the kind, the enum or the struct, or else `list`. */
export interface ManifestKind {
  readonly name: string;
  /** For an enum. */
  readonly values?: readonly string[];
  /** For a list. */
  readonly item?: ManifestKind;
  /** For a struct. */
  readonly members?: Readonly<Record<string, ManifestKind>>;
  /** A kind of the user's own, whose default is given as its text. */
  readonly custom?: true;
}

/** One property of a type. */
export interface ManifestProperty {
  readonly name: string;
  /** As QEMU shows it: a kind's name, `link<T>` or `child<T>`. */
  readonly type: string;
  readonly role: 'value' | 'link' | 'child' | 'alias';
  readonly default?: ManifestValue;
  readonly description?: string;
  /** The type that declares it, or the first whose objects have it. */
  readonly declaredBy: string;
  readonly member?: string;
  /** For a value, or an alias of one. */
  readonly kind?: ManifestKind;
  /** The type of a link's target, or of a child. */
  readonly target?: string;
  readonly readable: boolean;
  readonly writable: boolean;
  readonly required?: true;
  readonly mutable?: true;
  readonly weak?: true;
  readonly min?: number | string;
  readonly max?: number | string;
}

/** A hook: a method whose overrides must call `super`. */
export interface ManifestHook {
  readonly method: string;
  readonly phase?: 'enter' | 'hold' | 'exit' | 'legacy';
  readonly declaredBy: string;
  /** The types that implement it, from `declaredBy` down to this one. */
  readonly implementedBy: readonly string[];
  readonly description?: string;
}

export interface ManifestField {
  readonly name: string;
  readonly highest: number;
  readonly lowest: number;
  /** Its own access words, or else the register's. */
  readonly access: readonly string[];
  readonly description?: string;
  readonly values?: Readonly<Record<string, number | string>>;
  readonly unimplemented?: true;
}

/** One register. If it has over 32 bits, its values are decimal strings, which keeps them exact. */
export interface ManifestRegister {
  /** With its groups and indexes, as in `channels[1].ctrl`. */
  readonly name: string;
  readonly offset: number;
  readonly bits: number;
  readonly access: readonly string[];
  /** A computed register has none. */
  readonly resetValue?: number | string;
  readonly description?: string;
  readonly declaredBy: string;
  /** The members that lead to it, as in `channels.ctrl`. */
  readonly member: string;
  /** The bits that the guest can write, if the register limits them. */
  readonly mask?: number | string;
  readonly survivesReset?: true;
  readonly unimplemented?: true;
  readonly fields: readonly ManifestField[];
}

export interface ManifestClock {
  readonly name: string;
  readonly direction: 'in' | 'out';
  /** This and `member` are absent if code added it, and no class member declares it. */
  readonly declaredBy?: string;
  readonly member?: string;
  readonly description?: string;
}

/** The inputs or outputs `name[first]` to `name[first + count - 1]`. */
export interface ManifestLines extends ManifestClock {
  readonly first: number;
  readonly count: number;
}

/** One type or interface. */
export interface ManifestType {
  readonly name: string;
  readonly parent: string | null;
  readonly abstract: boolean;
  readonly isInterface: boolean;
  /** Inherited ones included. */
  readonly interfaces: readonly string[];
  readonly description?: string;
  /** The file that registers it, relative to the manifest, with `/`; or a package's name. */
  readonly module: string;
  /** The name under which `module` exports its class, if it does. */
  readonly export?: string;
  /** Inherited ones included, and first. */
  readonly properties: readonly ManifestProperty[];
  /** Inherited ones included, in the order in which reset phases run. */
  readonly hooks: readonly ManifestHook[];
  /** By offset. As with lines and clocks, inherited ones are included, and no list is empty. */
  readonly registers?: readonly ManifestRegister[];
  /** Inputs first, without those that realize adds. */
  readonly lines?: readonly ManifestLines[];
  readonly clocks?: readonly ManifestClock[];
}

/** The contents of `qom-manifest.json`: a project's types and the library types they use. */
export interface Manifest {
  /** Every file has it: it marks the file as one that may be overwritten. */
  readonly generator?: 'typeqom';
  readonly version: typeof MANIFEST_VERSION;
  /** The project's resolution is not Node's, so its imports need no `.js`. */
  readonly extensionlessImports?: true;
  readonly types: readonly ManifestType[];
}
