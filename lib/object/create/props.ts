import type { QomObject } from '../core/qom-object';

declare const NO_OTHERS: unique symbol;

type MethodKeys<T> = {
  [K in keyof T]-?: unknown extends T[K]
    ? never
    : NonNullable<T[K]> extends CallableFunction
      ? K
      : never;
}[keyof T];

/** An object, or an interface of methods, can be a link's target, and so be given by path. */
type PathTo<Value> = Value extends QomObject
  ? string
  : Value extends string | number | bigint | boolean | readonly unknown[]
    ? never
    : object extends Required<Value>
      ? string
      : [MethodKeys<Value>] extends [never]
        ? never
        : string;

/** A list is copied when it is set, so it may be given as a read-only one. */
type Given<Value> = Value extends (infer Item)[] ? readonly Item[] : Value | PathTo<Value>;

type FieldKeys<T> = Exclude<keyof T, MethodKeys<T> | symbol>;

/** The properties that `create` takes for a class, by public field name. */
export type Props<T> = {
  readonly [K in keyof T as K extends FieldKeys<T> ? K : never]?: T[K] | Given<NonNullable<T[K]>>;
} & NoOthers;

export interface NoOthers {
  /** Never given. Without it, a type that has no properties would take any object. */
  readonly [NO_OTHERS]?: never;
}

/** The properties that `create` takes for a type name. */
export type NamedProps = Readonly<Record<string, unknown>>;
