import fc from 'fast-check';

/** A qtest line, or a QMP request. */
export type Step = string | { execute: string; arguments?: object };

export const qmp = (execute: string, args?: object): Step => ({ execute, arguments: args });
export const hex = (value: number) => `0x${value.toString(16)}`;
export const oneOf = <T>(...values: T[]) => fc.constantFrom(...values);
export const upTo = (max: number) => fc.noBias(fc.nat(max));

/** Picks among kinds of step, each as often as its weight says. */
export const mix = (...kinds: [weight: number, arbitrary: fc.Arbitrary<Step | Step[]>][]) =>
  fc.oneof(...kinds.map(([weight, arbitrary]) => ({ weight, arbitrary })));
