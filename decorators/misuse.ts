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

/** The result of that overload. */
export type Refusal<Args, Fix> = Args extends never ? unknown : Problem<Fix & string>;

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
  ? Site<Name, [Type] extends [CallableFunction] ? 'method' : 'accessor', Type, Host>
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
        : Host extends { prototype: unknown }
          ? `Remove static from ${Name}.`
          : LegacySite<Host, Name, Rest>
      : Args[1] extends { name: infer Name extends string; kind: infer Kind }
        ? Args[1] extends { static: true }
          ? `Remove static from ${Name}.`
          : Name extends `#${infer Plain}`
            ? `Write private ${Plain} instead of ${Name}.`
            : ContextSite<Args[1], Name, Kind>
        : never;

/** Any fix if a decorator factory was given a decorator's own arguments, and otherwise `never`. */
type BareUse<Args extends unknown[]> = unknown extends Args[number]
  ? never
  : Args extends [unknown, DecoratorContext]
    ? string
    : Args extends [infer Host extends object, string, ...unknown[]]
      ? Exclude<Host, CallableFunction | NewableFunction>
      : never;

/** The parameters of the overload that a member decorator without parentheses fits. */
export type Bare<Args extends unknown[]> = IfMisused<Args, BareUse<Args>>;

/** The same for a class decorator. */
export type BareOnClass<Args extends unknown[]> = IfMisused<
  Args,
  unknown extends Args[0] ? never : Extract<Args[0], NewableFunction>
>;

/** The result of those overloads. */
export type CallIt<Args, Usage extends string> = Refusal<
  Args,
  `Call the decorator, with parentheses: ${Usage}.`
>;
