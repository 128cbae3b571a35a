import type { QomObject } from './qom-object';

type MethodKeys<T> = {
  [K in keyof T]-?: NonNullable<T[K]> extends CallableFunction ? K : never;
}[keyof T];

/** An object, or an interface of methods, can be a link's target, and so be given by path. */
type PathTo<Value> = Value extends QomObject
  ? string
  : Value extends string | number | bigint | boolean | readonly unknown[]
    ? never
    : [MethodKeys<Value>] extends [never]
      ? never
      : string;

/** The properties that `create` takes for a class, by public field name. */
export type Props<T> = {
  readonly [K in keyof T as K extends MethodKeys<T> | symbol ? never : K]?:
    T[K] | PathTo<NonNullable<T[K]>>;
};

/** The properties that `create` takes for a type name. */
export type NamedProps = Readonly<Record<string, unknown>>;
