// The types of the register decorators. They make the compiler check that each name is a register of
// the class, and that the method takes that register's values.
import type { IfMisused, Problem, Refusal, Site, SiteOf } from './misuse';
import type { NoMethod, ValueDecorator } from './signatures';

/** What one register holds. */
export type RegisterValue = number | bigint | { value: number | bigint };

type ItemOf<Member> = Member extends readonly (infer Item)[]
  ? Item
  : Member extends (index: number) => infer Item
    ? Item
    : Member;

/** The type of a register's value as a whole: `number`, or `bigint` for a wide one. */
type Whole<Held> = Held extends number | { value: number }
  ? number
  : Held extends bigint | { value: bigint }
    ? bigint
    : never;

/** The value of the register at a path such as `channels.ctrl`, or `never` if there is none. */
type ValueAt<Host, Path> = Path extends keyof Host
  ? Whole<ItemOf<Host[Path]>>
  : Path extends `${infer Group extends keyof Host & string}.${infer Rest}`
    ? ValueAt<ItemOf<Host[Group]>, Rest>
    : never;

type Unknown<Host, Path> = Path extends unknown
  ? [ValueAt<Host, Path>] extends [never]
    ? Path
    : never
  : never;

type Hook<On, Value> = On extends 'read'
  ? (value: Value, index: number) => Value | void
  : On extends 'before-write'
    ? (value: Value, previous: Value, index: number) => Value | boolean | void
    : (value: Value, previous: Value, index: number) => unknown;

type Redeclare<On, Value extends string> = On extends 'read'
  ? `Make the method take (value: ${Value}, index: number) or fewer, and return a ${Value} or nothing.`
  : On extends 'before-write'
    ? `Make the method take (value: ${Value}, held: ${Value}, index: number) or fewer, and return a ${Value}, a boolean or nothing.`
    : `Make the method take (value: ${Value}, previous: ${Value}, index: number) or fewer.`;

/**
 * `unknown` if the method suits the registers, else a `Problem`. A plain `string` always passes.
 */
type Follows<Host, Path extends string, On, Method> = string extends Path
  ? unknown
  : [Unknown<Host, Path>] extends [never]
    ? Method extends Hook<On, ValueAt<Host, Path>>
      ? unknown
      : Problem<Redeclare<On, [ValueAt<Host, Path>] extends [bigint] ? 'bigint' : 'number'>>
    : Problem<`Name a public register of this class instead of '${Unknown<Host, Path> & string}'.`>;

type HookFix<At, Path extends string, On> =
  At extends Site<infer Name extends string, infer Kind, infer Method, infer Host>
    ? Kind extends 'method'
      ? Follows<Host, Path, On, Method> extends Problem<infer Fix>
        ? Fix
        : never
      : NoMethod<Name>
    : At;

/** A decorator, in either dialect, for a method that runs on access to the registers at `Path`. */
export interface RegisterHookDecorator<
  Path extends string,
  On extends 'read' | 'write' | 'before-write',
> {
  <Args extends unknown[]>(
    ...args: IfMisused<Args, HookFix<SiteOf<Args>, Path, On>>
  ): Refusal<Args, HookFix<SiteOf<Args>, Path, On>>;
  <This, Method extends (this: This, ...args: never) => unknown>(
    target: Method,
    context: ClassMethodDecoratorContext<This> & NoInfer<Follows<This, Path, On, Method>>,
  ): void;
  <This extends object, Method>(
    target: This,
    key: string & NoInfer<Follows<This, Path, On, Method>>,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void;
}

type Wanted = 'a number, a bigint, bit fields or an array of those';

/** A method that computes each item of an array of registers. */
type Indexed = (index: number) => RegisterValue;

export type RegisterDecorator = ValueDecorator<RegisterValue | RegisterValue[], Wanted>;

/** The decorator of a register that states a length, and so may be a method. */
export type RegisterArrayDecorator = ValueDecorator<
  RegisterValue | RegisterValue[] | Indexed,
  Wanted,
  'field' | 'accessor' | 'getter' | 'setter' | 'method'
> &
  ((target: Indexed, context: { readonly kind: 'method' }) => void);

/** The fix unless `Name` is a public member that holds a `Value`. A plain `string` always passes. */
type SourceFix<Host, Name, Value> = string extends Name
  ? never
  : Name extends keyof Host
    ? [Host[Name]] extends [Value | undefined]
      ? never
      : `Make ${Name & string} hold an integer, or name another member.`
    : `Name a public property or getter of this class instead of '${Name & string}'.`;

type ResetSource = number | bigint | boolean | readonly (number | bigint | boolean)[];

type SourcesFix<At, Count, Reset> =
  At extends Site<string, string, unknown, infer Host>
    ? SourceFix<Host, Count, number | bigint> | SourceFix<Host, Reset, ResetSource>
    : never;

/** Put before a decorator's type, it checks the members that `countFrom` and `resetFrom` name. */
export type WithSources<Count, Reset = never> = <Args extends unknown[]>(
  ...args: IfMisused<Args, SourcesFix<SiteOf<Args>, Count, Reset>>
) => Refusal<Args, SourcesFix<SiteOf<Args>, Count, Reset>>;

type RemovalFix<Args extends unknown[], Name extends string> = string extends Name
  ? never
  : Args[0] extends { prototype: infer Host }
    ? `Name a public register of this class instead of '${Exclude<Name, keyof Host>}'.`
    : never;

/** A decorator, in either dialect, for a class that has these public members. */
export interface RemovalDecorator<Name extends string> {
  <Args extends unknown[]>(
    ...args: IfMisused<Args, RemovalFix<Args, Name>>
  ): Refusal<Args, RemovalFix<Args, Name>>;
  (target: abstract new (...args: never) => object, context?: ClassDecoratorContext): void;
}
