import { FIELD_SET, type FieldSet } from '../../hardware/registers/bits/bit-fields';
import { QomObject } from '../../object/core/qom-object';
import { handlerMethods } from '../../type/core/extensions';
import { ownTypeOf } from '../../type/core/type';
import { overrideOf } from '../../type/hooks/overrides';
import { declarations, infoOf, type SnapshotClassInfo } from './options';
import { hashOf, onlyStores, sourceOf, textOf, usageIn, type Usage } from './source';

/** An `EventEmitter`'s listeners are the host's code. */
const LISTENER_FIELDS = ['_events', '_eventsCount', '_maxListeners'];

/** One class of a chain that states a version. */
export interface Versioned {
  readonly name: string;
  readonly version: number;
  readonly migrate: SnapshotClassInfo['migrate'];
}

const classOf = (prototype: object): unknown =>
  Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;

function nameOf(prototype: object): string {
  const given = infoOf(prototype).find(({ name }) => name !== undefined)?.name;
  const owner = classOf(prototype) as { name: string } | undefined;
  const name = given ?? ownTypeOf(owner)?.name ?? owner?.name;
  // The classes that bitFields makes all have one name, and others may have none.
  const bits = Object.getOwnPropertyDescriptor(prototype, FIELD_SET)?.value as FieldSet | undefined;
  if (bits && !given) return `bitFields(${bits.fields.map((field) => field.name).join()})`;
  return name || `class(${Object.getOwnPropertyNames(prototype).join()})`;
}

/** What a save or a load needs to know about a class and its ancestors. */
export class ClassFacts {
  readonly name: string;
  /** The prototypes, oldest first, without that of `Object`. */
  readonly chain: object[] = [];
  readonly transient: Set<string>;
  readonly beforeSave: string[];
  readonly afterLoad: string[];
  readonly versions: Versioned[];
  /** The members that store their value behind a getter and a setter. */
  readonly accessors: string[] = [];
  readonly source: string;
  readonly sourceHash: number;
  readonly declaredAt = declarations.count;
  private readonly usages = new Map<string, Usage>();

  constructor(readonly prototype: object | null) {
    for (let at = prototype; at && !isRoot(at); at = Object.getPrototypeOf(at) as object | null) {
      this.chain.unshift(at);
    }
    const { chain } = this;
    this.name = chain.length > 0 ? nameOf(prototype!) : prototype ? 'Object' : 'null';
    const infos = chain.flatMap(infoOf);
    this.transient = new Set(infos.flatMap((info) => info.transient ?? []));
    if (this.extends('EventEmitter')) for (const key of LISTENER_FIELDS) this.transient.add(key);
    this.beforeSave = [...new Set(infos.flatMap((info) => info.beforeSave ?? []))];
    this.afterLoad = [...new Set(infos.flatMap((info) => info.afterLoad ?? []))];
    this.versions = chain.flatMap((each) =>
      infoOf(each).flatMap(({ version = 1, migrate }) =>
        version > 1 ? { name: nameOf(each), version, migrate } : [],
      ),
    );
    const own = chain.filter((each) => !ownTypeOf(classOf(each))?.builtIn);
    this.source = own.map((each) => sourceOf(classOf(each))).join('\n');
    this.sourceHash = hashOf(this.source);
    const members = own.filter((each) => !textOf(classOf(each)).includes('[native code]'));
    const pairs = Object.assign({}, ...members.map(Object.getOwnPropertyDescriptors)) as object;
    for (const [member, pair] of Object.entries(pairs) as [string, Record<string, unknown>][]) {
      if (pair.get && onlyStores(pair.set)) this.accessors.push(member);
    }
  }

  /** Whether its objects are bags of data, whose keys come and go. */
  get isPlain(): boolean {
    return this.source === '' ? !(this.prototype instanceof QomObject) : this.isNative;
  }

  get isNative(): boolean {
    return textOf(this.prototype && classOf(this.prototype)).endsWith('{ [native code] }');
  }

  /** Whether an object that was made without its constructor would lack hidden fields. */
  get hasPrivateFields(): boolean {
    return /\bthis\.#[\w$]|__(?:classPrivateField|private)Get/.test(this.source);
  }

  extends(className: string): boolean {
    return this.chain.some((each) => (classOf(each) as { name?: string })?.name === className);
  }

  usageOf(member: string): Usage {
    if (!this.usages.has(member)) this.usages.set(member, usageIn(this.source, member));
    return this.usages.get(member)!;
  }

  /** Its methods, its static members and its declared constants. */
  constants(): unknown[] {
    const holders = this.chain.flatMap((each) => [each, classOf(each) ?? {}]);
    const members = holders.flatMap((holder) =>
      Object.entries(Object.getOwnPropertyDescriptors(holder)).flatMap(([key, { value }]) =>
        key === 'prototype' || key === 'typeqom.type' ? [] : [value as unknown],
      ),
    );
    return [...members, ...this.chain.flatMap(infoOf).flatMap((info) => info.constants ?? [])];
  }

  /** The hook of a register, line or clock that is the only place where `code` is written. */
  handlerThatMakes(code: string): string | undefined {
    if (this.source.split(code).length !== 2) return undefined;
    const types = this.chain.flatMap((each) => ownTypeOf(classOf(each)) ?? []);
    return types
      .flatMap(({ info }) => [...handlerMethods(info)])
      .find((method) => {
        const hook: unknown = Reflect.get(this.prototype!, method);
        const text = textOf(overrideOf(hook)?.body ?? hook);
        return text !== code && text.includes(code);
      });
  }
}

/** Whether this is `Object.prototype`, of any realm. */
function isRoot(prototype: object): boolean {
  return Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype, 'isPrototypeOf');
}

const NO_PROTOTYPE = {};
const cache = new WeakMap<object, ClassFacts>();

export function factsFor(prototype: object | null): ClassFacts {
  let facts = cache.get(prototype ?? NO_PROTOTYPE);
  if (facts?.declaredAt !== declarations.count) {
    cache.set(prototype ?? NO_PROTOTYPE, (facts = new ClassFacts(prototype)));
  }
  return facts;
}

export function factsOf(value: object): ClassFacts {
  return factsFor(Object.getPrototypeOf(value) as object | null);
}
