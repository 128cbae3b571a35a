// The types of the register hooks. They make the compiler check that each name is a register of
// the class, and that the method takes that register's values.
import type { Problem } from './signatures';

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

/**
 * `unknown` if the method suits the registers, else a `Problem`. A plain `string` always passes.
 */
type Follows<Host, Path extends string, On, Method> = string extends Path
  ? unknown
  : [Unknown<Host, Path>] extends [never]
    ? Method extends Hook<On, ValueAt<Host, Path>>
      ? unknown
      : Problem<"the method's parameters or result contradict the register's type">
    : Problem<`'${Unknown<Host, Path> & string}' is no public register of this class`>;

/** A decorator, in either dialect, for a method that runs on access to the registers at `Path`. */
export interface RegisterHookDecorator<
  Path extends string,
  On extends 'read' | 'write' | 'before-write',
> {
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
