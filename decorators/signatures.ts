// The types of decorators. They make the compiler refuse a member whose type does not suit its
// decorator, such as `@property('bool') count = 0`.
import type { IfMisused, Problem, Refusal, Site, SiteOf } from './misuse';

type Frozen<Value> = Value extends readonly (infer Item)[] ? readonly Item[] : Value;

/** Where `Value` is `T | T[]`, picks the array if the member is one, and otherwise `T`. */
type ShapedLike<Member, Value> = Member extends readonly unknown[]
  ? Extract<Value, readonly unknown[]>
  : Exclude<Value, readonly unknown[]>;

type Holds<Member, Value> = [Value] extends [never]
  ? false
  : [Value] extends [Member]
    ? true
    : false;

/** A member fits if it can hold the kind's values, or holds a narrower set of them. */
type Fits<Member, Value, Otherwise> = [NonNullable<Member>] extends [Frozen<Value>]
  ? unknown
  : true extends Holds<Member, Value> | Holds<Member, ShapedLike<NonNullable<Member>, Value>>
    ? unknown
    : Otherwise;

/** A value's type in words, as far as the compiler can spell it. */
type Spelled<Value> = [Value] extends [boolean]
  ? 'a boolean'
  : [Value] extends [number]
    ? 'a number'
    : [Value] extends [bigint]
      ? 'a bigint'
      : [Value] extends [string]
        ? string extends Value
          ? 'a string'
          : "one of the kind's names"
        : [Value] extends [readonly (infer Item)[]]
          ? `an array, each item ${Spelled<Item>}`
          : "a value of the kind's type";

/** What `@property` wants its member to hold. */
export type OfKind<Value> = `${Spelled<Value>}, or change the kind`;

/** What `@link` and `@child` want their member to hold. */
export type OfClass = "an object of the decorator's class, or name another class";

type Retype<Name extends string, Wanted extends string> = `Make ${Name} hold ${Wanted}.`;

type ValueFix<At, Value, Wanted extends string, Kinds> =
  At extends Site<infer Name extends string, infer Kind, infer Member>
    ? Kind extends Kinds
      ? Extract<Fits<Member, Value, Retype<Name, Wanted>>, string>
      : `Make ${Name} a field, or move this decorator to one.`
    : At;

type ValueContext<This, Member> =
  | ClassFieldDecoratorContext<This, Member>
  | ClassAccessorDecoratorContext<This, Member>
  | ClassGetterDecoratorContext<This, Member>
  | ClassSetterDecoratorContext<This, Member>;

/**
 * A decorator, in either dialect, for a field, `accessor` or getter that holds a `Value`. `Wanted`
 * says that in words, and `Kinds` are the members that it may go on.
 */
export interface ValueDecorator<
  Value,
  Wanted extends string = string,
  Kinds = 'field' | 'accessor' | 'getter' | 'setter',
> {
  <Args extends unknown[]>(
    ...args: IfMisused<Args, ValueFix<SiteOf<Args>, Value, Wanted, Kinds>>
  ): Refusal<Args, ValueFix<SiteOf<Args>, Value, Wanted, Kinds>>;
  // The legacy dialect can see only public members.
  <This extends object, Key extends string>(
    target: This,
    key: Key &
      (Key extends keyof This ? Fits<This[Key], Value, Problem<Retype<Key, Wanted>>> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
  // `Fits` cannot judge a member whose type is a type parameter, but plain assignment can.
  <Key extends string>(
    target: NoInfer<Partial<Record<Key, Frozen<Value> | null | undefined>>>,
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  // TypeScript 7 reports only the last overload, even in the legacy dialect, so this has the fix too.
  <This, Member>(
    target: unknown,
    context:
      | (ValueContext<This, Member> & Fits<Member, Value, never>)
      | Problem<Retype<'the member', Wanted>>,
  ): void;
}

/** A `ValueDecorator` that goes only on a field. */
export type FieldDecorator<Value, Wanted extends string = string> = ValueDecorator<
  Value,
  Wanted,
  'field'
>;

/** The fix for a decorator of methods that is on another kind of member. */
export type NoMethod<Name extends string> = `Make ${Name} a method, or move this decorator to one.`;

type MethodFix<At, Params extends unknown[], Wanted extends string> =
  At extends Site<infer Name extends string, infer Kind, infer Method>
    ? Kind extends 'method'
      ? Method extends (...args: Params) => unknown
        ? never
        : `Make ${Name}() take ${Wanted}, or fewer parameters.`
      : NoMethod<Name>
    : At;

/** A decorator, in either dialect, for a method that takes `Params`. `Wanted` spells them. */
export interface MethodDecorator<Params extends unknown[] = never, Wanted extends string = string> {
  <Args extends unknown[]>(
    ...args: IfMisused<Args, MethodFix<SiteOf<Args>, Params, Wanted>>
  ): Refusal<Args, MethodFix<SiteOf<Args>, Params, Wanted>>;
  (target: (...args: Params) => unknown, context: { readonly kind: 'method' }): void;
  <Method extends (...args: Params) => unknown>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
}
