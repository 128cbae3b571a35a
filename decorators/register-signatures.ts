// The types of the register hooks. They make the compiler check that each name is a register of
// the class, and that the method takes that register's values.
import type { IfMisused, Problem, Refusal, Site, SiteOf } from './misuse';
import type { NoMethod } from './signatures';

/** What one register holds. */
export type RegisterValue = number | bigint | { value: number | bigint };

type ItemOf<Member> = Member extends readonly (infer Item)[] ? Item : Member;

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
