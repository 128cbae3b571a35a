// Decorators are a short way to write a `TypeInfo`. Each member decorator adds an entry to a list
// of its class, such as `properties`, and `@qomType` then registers the class with those lists.
// TypeScript has two dialects of decorators, standard and legacy (`experimentalDecorators`), which
// get different arguments. This file hides the difference from the others.
import 'reflect-metadata';
import { show } from '../lib/base/arguments';
import { QomError } from '../lib/base/error';
import type { HookInfo, PropertyInfo, QomClass, TypeInfo } from '../lib/type/core/type-info';

// Without this symbol, TypeScript hands standard decorators no metadata.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** The entries that the member decorators of one class have made, by the list that each is for. */
export type Declared = Partial<Record<keyof TypeInfo, object[]>>;

/** An entry for one of the lists that the hardware layer adds to `TypeInfo`. */
interface ListEntry {
  readonly list: keyof TypeInfo;
  readonly info: object;
}

/** `'pair'` is a getter or setter that the user wrote. */
export type MemberForm = 'field' | 'accessor' | 'pair' | 'method';

/** A decorated member, the same in both dialects. */
export interface Member {
  readonly name: string;
  readonly form: MemberForm;
  /**
   * The constructor of the member's annotated type, if `emitDecoratorMetadata` gives a useful one.
   */
  readonly designType: unknown;
  readonly declared: Declared;
  /** Stands for the class, which is not defined yet: its metadata (standard) or prototype (legacy). */
  readonly owner: object;
}

// The key is the class's own metadata (standard) or prototype (legacy), so nothing is inherited.
const declaredByOwner = new WeakMap<object, Declared>();

function declaredOf(owner: object): Declared {
  if (!declaredByOwner.has(owner)) declaredByOwner.set(owner, { properties: [], hooks: [] });
  return declaredByOwner.get(owner)!;
}

function isContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function misuse(decorator: string, problem: string): QomError {
  return new QomError('bad-decorator', `@${decorator} ${problem}`);
}

/** Refuses `@property x` without parentheses, which passes a decorator's arguments as options. */
export function refuseBareUse(decorator: string, [first, second]: readonly unknown[]): void {
  const isLegacyCall =
    typeof second === 'string'
      ? Object(first).constructor?.prototype === first
      : typeof first === 'function' && decorator.startsWith('qom');
  if (!isLegacyCall && !(isContext(second) && 'addInitializer' in second)) return;
  throw misuse(decorator, `must be called. Write @${decorator}(…), with parentheses.`);
}

let decoratorsMade = 0;

/** For the entry of each member that is no field, the position of its decorator in the source. */
const positions = new WeakMap<object, number>();

/**
 * Makes a member decorator for both dialects. `describe` returns the member's entry, if any. `watch`
 * sees the initial value of a field or accessor in each object, in the standard dialect only.
 */
export function memberDecorator(
  decorator: string,
  forms: readonly MemberForm[],
  describe: (member: Member) => PropertyInfo | HookInfo | ListEntry | undefined,
  watch?: (object: unknown, value: unknown) => void,
): (...args: unknown[]) => void {
  const position = ++decoratorsMade;
  return (target, key, descriptor) => {
    const member = isContext(key)
      ? standardMember(decorator, key)
      : legacyMember(decorator, target, key, descriptor as PropertyDescriptor | undefined);
    if (!forms.includes(member.form)) {
      const wanted = forms.includes('method')
        ? 'a method'
        : forms.length > 2
          ? 'a field, an accessor or a getter'
          : 'a field';
      const found = member.form === 'pair' ? 'getter or setter' : member.form;
      throw misuse(decorator, `goes on ${wanted}, not on the ${found} ${member.name}.`);
    }
    const described = describe(member);
    if (!described) return undefined;
    const { list, info }: ListEntry =
      'list' in described
        ? described
        : { list: 'method' in described ? 'hooks' : 'properties', info: described };
    const entries = (member.declared[list] ??= []);
    // Standard decorators are applied to fields last, so insert the entry to keep source order.
    entries.splice(
      entries.findLastIndex((other) => (positions.get(other) ?? 0) <= position) + 1,
      0,
      info,
    );
    if (member.form !== 'field') positions.set(info, position);
    if (!watch || !isContext(key)) return undefined;
    function init(this: unknown, value: unknown): unknown {
      watch!(this, value);
      return value;
    }
    return member.form === 'field' ? init : { init };
  };
}

function checkPlacement(decorator: string, name: unknown, isStatic: boolean): string {
  if (name === undefined) throw misuse(decorator, 'goes on a member, not on a class.');
  if (isStatic) throw misuse(decorator, `cannot go on the static ${String(name)}. Remove static.`);
  if (typeof name !== 'string') {
    throw misuse(decorator, `cannot go on ${show(name)}. Give the member a plain name.`);
  }
  if (!name.startsWith('#')) return name;
  throw misuse(decorator, `cannot reach ${name}. Write private ${name.slice(1)} instead.`);
}

function standardMember(decorator: string, context: DecoratorContext): Member {
  const { kind } = context;
  const isMember = kind !== 'class';
  const key = isMember && context.private ? String(context.name).replace(/^#?/, '#') : context.name;
  const name = checkPlacement(decorator, isMember ? key : undefined, isMember && context.static);
  if (!context.metadata) {
    throw misuse(
      decorator,
      `got no metadata for ${name}. Use a compiler that gives it, as TypeScript 5.2 or later does.`,
    );
  }
  const form = kind === 'getter' || kind === 'setter' ? 'pair' : (kind as MemberForm);
  const owner = context.metadata;
  return { name, form, designType: undefined, declared: declaredOf(owner), owner };
}

function legacyMember(
  decorator: string,
  target: unknown,
  key: unknown,
  descriptor: PropertyDescriptor | undefined,
): Member {
  const name = checkPlacement(decorator, key, typeof target === 'function');
  const prototype = target as object;
  const designType: unknown = Reflect.getOwnMetadata('design:type', prototype, name);
  return {
    name,
    form: legacyForm(descriptor ?? Object.getOwnPropertyDescriptor(prototype, name)),
    designType: designType === Object || designType === Array ? undefined : designType,
    declared: declaredOf(prototype),
    owner: prototype,
  };
}

/** The setters that compilers write for an `accessor`, which store their argument and no more. */
const GENERATED_SETTERS = [
  /_accessor_storage/,
  // esbuild names the parameter _, and stores with or without native private fields.
  /\((_\d*)\) \{\s*(this\.#[\w$]+ = \1|[\w$]+\(this, [\w$]+, \1\));\s*\}$/,
  // Minified, the same cannot be told from a hand-written setter that only stores.
  /\(([\w$]+)\)\{(this\.#[\w$]+=\1|[\w$]+\(this,[\w$]+,\1\))\}$/,
];

function legacyForm(descriptor: PropertyDescriptor | undefined): MemberForm {
  if (typeof descriptor?.value === 'function') return 'method';
  if (!descriptor?.get && !descriptor?.set) return 'field';
  // A legacy decorator sees an `accessor` as a get/set pair: only the setter's text tells them apart.
  const setter = String(descriptor.set);
  const isAccessor = descriptor.get && GENERATED_SETTERS.some((pattern) => pattern.test(setter));
  return isAccessor ? 'accessor' : 'pair';
}

/** Makes a class decorator for both dialects. It leaves the class as it is. */
export function classDecorator(
  decorator: string,
  register: (
    qomClass: QomClass,
    declared: Partial<TypeInfo>,
    context: ClassDecoratorContext | undefined,
  ) => void,
): (...args: unknown[]) => void {
  return (target, context) => {
    const isClass = isContext(context) ? context.kind === 'class' : context === undefined;
    if (!isClass || typeof target !== 'function')
      throw misuse(decorator, 'goes on a class, not on a member.');
    const owner = (isContext(context) && context.metadata) || (target.prototype as object);
    register(
      target as QomClass,
      declaredOf(owner) as Partial<TypeInfo>,
      context as ClassDecoratorContext | undefined,
    );
  };
}

/** The entries that the member decorators of a fully defined class have made. */
export function declaredBy(qomClass: QomClass): Partial<TypeInfo> {
  const metadata: unknown = Object.getOwnPropertyDescriptor(qomClass, Symbol.metadata)?.value;
  const declared =
    declaredByOwner.get(metadata as object) ?? declaredByOwner.get(qomClass.prototype as object);
  return (declared ?? {}) as Partial<TypeInfo>;
}

/** The error for an argument that was left out where the compiler emitted no type. */
export function missingType(decorator: string, { name }: Member, line: string): QomError {
  return new QomError(
    'missing-type-argument',
    `@${decorator}() cannot tell the type of ${name}. Write ${line}. Only a type annotation ` +
      'compiled with experimentalDecorators and emitDecoratorMetadata lets you leave it out.',
  );
}
