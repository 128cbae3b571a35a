// The types of decorators. They make the compiler refuse a member whose type does not suit its
// decorator, such as `@property('bool') count = 0`.
/** Stands where a type was expected, so that the compiler's error states the problem. */
export interface Problem<Message extends string> {
  readonly 'typeqom: ': Message;
}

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
type Fits<Member, Value> = [NonNullable<Member>] extends [Frozen<Value>]
  ? unknown
  : true extends Holds<Member, Value> | Holds<Member, ShapedLike<NonNullable<Member>, Value>>
    ? unknown
    : Problem<"the member's type contradicts the decorator's argument">;

type ValueContext<This, Member> =
  | ClassFieldDecoratorContext<This, Member>
  | ClassAccessorDecoratorContext<This, Member>
  | ClassGetterDecoratorContext<This, Member>
  | ClassSetterDecoratorContext<This, Member>;

/** A decorator, in either dialect, for a field, `accessor` or getter that holds a `Value`. */
export interface ValueDecorator<Value> {
  <This, Member>(target: unknown, context: ValueContext<This, Member> & Fits<Member, Value>): void;
  // The legacy dialect can see only public members.
  <This extends object, Key extends string>(
    target: This,
    key: Key & (Key extends keyof This ? Fits<This[Key], Value> : unknown),
    descriptor?: PropertyDescriptor,
  ): void;
}

/** A decorator, in either dialect, for a method that takes `Args`. */
export interface MethodDecorator<Args extends unknown[] = never> {
  (target: (...args: Args) => unknown, context: { readonly kind: 'method' }): void;
  <Method extends (...args: Args) => unknown>(
    target: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
}
