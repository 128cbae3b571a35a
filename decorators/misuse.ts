// Makes the compiler's error for a misused decorator begin with the fix.
//
// When no overload fits, the compiler buries the reason under a list of all that it tried. So each
// decorator has a first overload that fits only a misuse, and returns the fix as a `Problem`.
// No decorator may return that, so the error is "Decorator function return type 'THE FIX' is not…".
//
// To compare an overload with its implementation, the compiler puts `any` for `Args` and takes every
// branch. So `IfMisused` and `Refusal` each have a branch, never taken otherwise, that fits all.

/** Stands where a type was expected, so that the compiler's error states the fix. */
export interface Problem<Message extends string> {
  readonly 'typeqom: ': Message;
}

/**
 * The parameters of an overload that fits only if there is a `Fix`. Otherwise their number is
 * wrong, which keeps the overload out of the errors about other mistakes.
 */
export type IfMisused<Args, Fix> = [Fix] extends [never]
  ? Args extends [unknown]
    ? []
    : Args extends unknown[]
      ? [never]
      : Args & unknown[]
  : Args | [unknown, unknown];

/**
 * The result of that overload. When no overload fits, the compiler goes on with this one's result,
 * so `Otherwise` must cause no second error.
 */
export type Refusal<Args, Fix, Otherwise = void> = Args extends never
  ? unknown
  : [Fix] extends [never]
    ? Otherwise
    : Problem<Fix & string>;

/** A decorated member, the same in both dialects. */
export interface Site<Name = string, Kind = string, Type = unknown, Host = unknown> {
  readonly name: Name;
  readonly kind: Kind;
  /** `never` for a field in the legacy dialect, whose own overload checks the type. */
  readonly type: Type;
  readonly host: Host;
}

type ContextSite<Context, Name, Kind> = Context extends
  | { access: { get(host: infer Host): infer Type } }
  | { access: { set(host: infer Host, value: infer Type): void } }
  ? Site<Name, Kind, Type, Host>
  : never;

type LegacySite<Host, Name, Rest> = Rest extends [TypedPropertyDescriptor<infer Type>]
  ? unknown extends Type
    ? never
    : Site<Name, [Type] extends [CallableFunction] ? 'method' : 'accessor', Type, Host>
  : Site<Name, 'field', never, Host>;

/**
 * The `Site` that the compiler calls a member decorator on, or the fix if none may go there. It is
 * `never` for the vaguer arguments that a user's own decorator passes on.
 */
export type SiteOf<Args extends unknown[]> = unknown extends Args[0] | Args[1]
  ? never
  : Args extends [abstract new (...args: never) => unknown, { kind: 'class' }?]
    ? 'Move this decorator from the class to one of its members.'
    : Args extends [infer Host, infer Name extends string, ...infer Rest]
      ? string extends Name
        ? never
        : Host extends NewableFunction
          ? `Remove static from ${Name}.`
          : LegacySite<Host, Name, Rest>
      : Args[1] extends { name: infer Name extends string; kind: infer Kind }
        ? Args[1] extends { static: true }
          ? `Remove static from ${Name}.`
          : Name extends `#${infer Plain}`
            ? `Write private ${Plain} instead of ${Name}.`
            : ContextSite<Args[1], Name, Kind>
        : never;

type CallFix<Usage extends string> = `Call the decorator, with parentheses: ${Usage}.`;

/** The fix if a member decorator's factory was given the decorator's own arguments. */
type BareUse<Args extends unknown[], Usage extends string> = unknown extends Args[number]
  ? never
  : Args extends [CallableFunction | NewableFunction, string, ...unknown[]]
    ? never
    : Args extends [unknown, DecoratorContext] | [object, string, ...unknown[]]
      ? CallFix<Usage>
      : never;

/** The same for a class decorator. */
type BareClassUse<Args extends unknown[], Usage extends string> = unknown extends Args[0]
  ? never
  : Args extends [NewableFunction, ...unknown[]]
    ? CallFix<Usage>
    : never;

type AnyDecorator = (target: unknown, context?: unknown) => void;

/** The parameters and the result of the overload that a decorator without parentheses fits. */
export type Bare<Args extends unknown[]> = IfMisused<Args, BareUse<Args, string>>;
export type CallIt<Args extends unknown[], Usage extends string> = Refusal<
  Args,
  BareUse<Args, Usage>,
  AnyDecorator
>;

/** The same for a class decorator. */
export type BareOnClass<Args extends unknown[]> = IfMisused<Args, BareClassUse<Args, string>>;
export type CallItOnClass<Args extends unknown[], Usage extends string> = Refusal<
  Args,
  BareClassUse<Args, Usage>,
  AnyDecorator
>;
